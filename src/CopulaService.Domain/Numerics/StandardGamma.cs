using MathNet.Numerics;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// The gamma distribution with scale 1, for shapes a from 0.001 to 1,000,000. Its quantile is
/// tabulated on first use. The table holds y = ln(x/a) as a function of the normal score Φ⁻¹(u),
/// because that function is smooth.
/// </summary>
internal sealed class StandardGamma
{
    // The normal score of the smallest probability that we keep.
    private const double LargestScore = 21.3;
    private const double Spread = 8;

    private static readonly TableCache<StandardGamma> Cache = new(shape => new(shape));

    private readonly double _shape;
    private readonly double _sharpestScore;
    private PiecewisePolynomial? _logQuantile;

    public StandardGamma(double shape)
    {
        _shape = shape;
        _sharpestScore = StandardNormal.Quantile(Probability.OfComplement(Math.Min(shape, 0.5)));
        Tails = new(shape);
    }

    public static Bounds Shapes => new(1e-3, 1e6);

    public IncompleteGamma Tails { get; }

    /// <summary>A shared instance, whose table may be built already.</summary>
    public static StandardGamma Of(double shape) => Cache[shape];

    public ProbabilityLanes Cdf(Lanes x) =>
        ProbabilityLanes.OfLog(Tails.Logs(Log(Max(x, 0) / _shape)).Lower);

    public Lanes Quantile(ProbabilityLanes u) =>
        _shape
        * Exp(
            (_logQuantile ??= Tabulate()).Evaluate(
                Compress(StandardNormal.Quantile(u) - _sharpestScore)
            )
        );

    // The table's scale. It makes the segments shortest where a small shape turns from a power law
    // to an exponential tail. The scale has a kink at 0, which falls on the boundary between two
    // segments.
    private static Lanes Compress(Lanes offset) => offset / (Abs(offset) + Spread);

    private PiecewisePolynomial Tabulate()
    {
        var reach = Compress(Splat(LargestScore + _sharpestScore)).First();
        var logFactorial = SpecialFunctions.GammaLn(_shape + 1);
        return new(
            t => Solve(_sharpestScore + Spread * t / (1 - Abs(t)), logFactorial),
            -reach,
            reach,
            _shape < 0.1 ? 128 : 80
        );
    }

    // Halley's method on the log of the nearer tail, which is concave in y.
    private Lanes Solve(Lanes score, double logFactorial)
    {
        var isUpper = score > 0;
        var target = Fma(score * score, -0.5, Log(StandardNormal.ScaledTail(Abs(score))));
        var y = Guess(score, target, logFactorial) - Math.Log(_shape);
        for (var iteration = 0; iteration < 40; iteration++)
        {
            var (lower, upper, density) = Tails.Logs(y);
            var logTail = Where(isUpper, upper, lower);
            var slope = Where(isUpper, -1, Lanes.One) * Exp(density - logTail);
            var newton = (logTail - target) / slope;
            var bend = -_shape * Expm1(y) - slope;
            var step = newton / Clamp(1 - 0.5 * newton * bend, 0.5, 2);
            y -= step;
            if (All(Abs(step) < 1e-5 / Math.Sqrt(1 + _shape)))
            {
                break;
            }
        }

        return y;
    }

    // A first guess at ln x. The bound P ≤ xᵃ/a! gives a lower limit, which is tight for small x.
    // Above that limit, a shape below 1 uses Q ≈ xᵃ⁻¹e⁻ˣ/Γ(a). A larger shape uses Wilson and
    // Hilferty's approximation, capped at Bernstein's bound a + √(2am) + m with m = −ln(tail).
    private Lanes Guess(Lanes score, Lanes logTail, double logFactorial)
    {
        var floor = (Where(score > 0, Log1mExp(logTail), logTail) + logFactorial) / _shape;
        Lanes x;
        if (_shape < 1)
        {
            var depth = Max(Math.Log(_shape) - logFactorial - logTail, 0) & (score > 0);
            x = depth - (1 - _shape) * Log1p(depth);
        }
        else
        {
            var root = Fma(score, 1 / Math.Sqrt(9 * _shape), 1 - 1 / (9 * _shape));
            x = Min(_shape * root * root * root, _shape + Sqrt(-2 * _shape * logTail) - logTail);
        }

        return Max(Log(Max(x, 0)), floor);
    }
}
