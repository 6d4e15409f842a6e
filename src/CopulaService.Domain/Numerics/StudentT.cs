namespace CopulaService.Domain.Numerics;

/// <summary>
/// Student's t distribution, tabulated once for its degrees of freedom ν. With w² = ν ln(1 + x²/ν),
/// P(T > x) = e^(−w²/2)·R(w), and R is smooth and nearly flat for every ν.
/// </summary>
internal sealed class StudentT
{
    // At this w the tail is below the smallest probability that we keep.
    private const double LargestW = 22;

    // The same limit for the variable s of the quantile's table. It must be below LargestW, because
    // that table is built by reading the table of R(w).
    private const double LargestS = 20.5;
    private const int Segments = 64;

    private static readonly TableCache<StudentT> Cache = new(df => new(df));

    private readonly double _df;
    private readonly double _inverseBeta;
    private readonly PiecewisePolynomial _scaledTail;
    private PiecewisePolynomial? _quantileRatio;

    public StudentT(double df)
    {
        _df = df;
        _inverseBeta = Math.Exp(LogGammaHalfStep(df / 2)) / Math.Sqrt(Math.PI);
        _scaledTail = Tabulate(ExactScaledTail, LargestW);
    }

    /// <summary>A shared instance, whose tables may be built already.</summary>
    public static StudentT Of(double df) => Cache[df];

    /// <summary>ln Γ(a + ½) − ln Γ(a), without the cancellation of two large logarithms.</summary>
    public static double LogGammaHalfStep(double a)
    {
        var ratio = 1.0;
        for (; a < 20; a++)
        {
            ratio *= a / (a + 0.5);
        }

        var s = 1 / (a * a);
        var series =
            (-1.0 / 8 + s * (1.0 / 192 + s * (-1.0 / 640 + s * (17.0 / 14336 - s * 31.0 / 18432))))
            / a;
        return Math.Log(ratio * Math.Sqrt(a)) + series;
    }

    public Lanes LogDensity(Lanes x) =>
        Math.Log(_inverseBeta / Math.Sqrt(_df)) - (_df + 1) / 2 * Log1p(x * x * (1 / _df));

    public ProbabilityLanes Cdf(Lanes x)
    {
        var wSquared = Min(_df * Log1p(x * x * (1 / _df)), LargestW * LargestW);
        return ProbabilityLanes.OfTail(
            Exp(-0.5 * wSquared) * _scaledTail.Evaluate(Compress(Sqrt(wSquared))),
            x > 0
        );
    }

    /// <summary>
    /// ln P(T ≤ x), which goes on falling past the smallest probability that we keep.
    /// </summary>
    public Lanes LogCdf(Lanes x)
    {
        var near = Cdf(x);
        if (!Any(near.IsEnd))
        {
            return near.LogValue;
        }

        var logTail = LogDensity(x) + FarTail.LogMillsRatio(Abs(x), 1 / _df);
        return Where(near.IsEnd, Where(near.IsUpper, -Exp(logTail), logTail), near.LogValue);
    }

    public Lanes Quantile(ProbabilityLanes u) => Quantile(u, out _);

    /// <summary>The quantile x, and ln(1 + x²/ν), which comes free with it.</summary>
    public Lanes Quantile(ProbabilityLanes u, out Lanes logKernel)
    {
        // The table's variable is s = √(1 + 2m) − 1 with m = −ln(2·tail). It is nearly proportional
        // to w, both at the centre and far out in the tail.
        var twiceM = -2 * Log(2 * u.Tail);
        var s = twiceM / (Sqrt(twiceM + 1) + 1);
        var w =
            s * (_quantileRatio ??= Tabulate(ExactQuantileRatio, LargestS)).Evaluate(Compress(s));
        logKernel = w * w * (1 / _df);
        var size = Sqrt(_df * Expm1(logKernel));
        return Where(u.IsUpper, size, -size);
    }

    private static Lanes Compress(Lanes w) => w / (w + 4);

    private static PiecewisePolynomial Tabulate(Func<Lanes, Lanes> function, double largest) =>
        new(t => function(4 * t / (1 - t)), 0, largest / (largest + 4), Segments);

    // P(T > x) = ½ I(z; ν/2, ½) with z = e^(−w²/ν), by whichever of the two continued fractions
    // converges faster.
    private Lanes ExactScaledTail(Lanes w)
    {
        var a = _df / 2;
        var z = Exp(w * w * (-1 / _df), out var zMinusOne);
        var far = z < (a + 1) / (a + 2.5);
        var fraction = BetaFraction(
            Where(far, a, Splat(0.5)),
            Where(far, 0.5, Splat(a)),
            Where(far, z, -zMinusOne)
        );
        var term = _inverseBeta * Sqrt(-zMinusOne) * fraction;
        return Where(far, term / _df, 0.5 * Exp(0.5 * w * w) - term);
    }

    // w/s, by Newton's method on m(w) = w²/2 − ln 2R(w), which is convex and increasing.
    private Lanes ExactQuantileRatio(Lanes s)
    {
        var target = s * (0.5 * s + 1);
        var w = s * (1 + 0.25 / (1 + s));
        for (var iteration = 0; iteration < 30; iteration++)
        {
            var scaledTail = _scaledTail.Evaluate(Compress(w));
            var slope = _inverseBeta / _df * w / (scaledTail * Sqrt(-Expm1(w * w * (-1 / _df))));
            var step = (0.5 * w * w - Log(2 * scaledTail) - target) / slope;
            w -= step;
            if (All(Abs(step) < 1e-8 * w))
            {
                break;
            }
        }

        return w / s;
    }

    // The continued fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method.
    private static Lanes BetaFraction(Lanes a, Lanes b, Lanes x)
    {
        var c = Lanes.One;
        var d = 1 / (1 - (a + b) * x / (a + 1));
        var value = d;
        for (var m = 1.0; m < 1000; m++)
        {
            var even = m * (b - m) * x / ((a + (2 * m - 1)) * (a + 2 * m));
            (c, d) = (1 + even / c, 1 / Fma(even, d, Lanes.One));
            value *= c * d;
            var odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + (2 * m + 1)));
            (c, d) = (1 + odd / c, 1 / Fma(odd, d, Lanes.One));
            value *= c * d;
            if (All(Abs(c * d - 1) < 1e-15))
            {
                break;
            }
        }

        return value;
    }
}
