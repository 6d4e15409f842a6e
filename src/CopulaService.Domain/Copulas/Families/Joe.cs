using CopulaService.Domain.Copulas.Archimedean;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// C = 1 − S^(1/θ) with S = a + b − ab, a = (1 − u)^θ and b = (1 − v)^θ; independent at θ = 1.
/// </summary>
internal sealed class Joe : CopulaFamily
{
    public override string Name => "joe";

    public override string Tails => "Upper, more sharply than Gumbel.";

    public override string WhenToChoose => "Losses that are nearly unrelated until both are large.";

    public override string Dimensions => $"2 to {JointCopula.MaxDimension}";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", new(1, 200), "1 is independence.")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [SearchAxis.Logarithmic(1, 200)];

    public override double[] StartingPoint(double tau) => [1 + 1.4 * tau / (1 - tau)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] == 1 ? Independence.Kernel : new Kernel(parameters[0]);

    public override JointCopula Join(ReadOnlySpan<double> parameters, int dimension) =>
        ArchimedeanKernel.Join(Bind(parameters), dimension);

    private sealed class Kernel(double theta) : ArchimedeanKernel(new JoeGenerator(theta))
    {
        private readonly double _k = (theta - 1) / theta;

        public override double PreparationKey => 0;

        public override double UpperTail => 2 - Math.Pow(2, 1 / theta);

        // The score is ln(1 − u).
        public override Coordinate Prepare(ProbabilityLanes u) => new(u, u.LogComplement);

        public override Lanes Cdf(in Coordinate u, in Coordinate v) =>
            -Expm1(LogS(u, v, out _) * (1 / theta));

        // c = S^(1/θ−2) · ((1 − u)(1 − v))^(θ−1) · (θ − 1 + S).
        public override Lanes LogDensity(in Coordinate u, in Coordinate v) =>
            (1 / theta - 2) * LogS(u, v, out var s)
            + (theta - 1) * (u.Score + v.Score)
            + Log(s + (theta - 1));

        // h1 = (1 − b)(1 + b(1 − a)/a)^−k, k = 1 − 1/θ.
        public override ProbabilityLanes H1(in Coordinate u, in Coordinate v)
        {
            var logB = theta * v.Score;
            return ProbabilityLanes.OfLog(
                Log1mExp(logB) - _k * Softplus(logB + InverseSoftplus(-theta * u.Score))
            );
        }

        // With s = logit b and c = −ln a, −ln h1 = (1 − k)·softplus(s) + k·softplus(s + c), which
        // is convex in s.
        public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
        {
            var c = -theta * u.Score;
            var target = -w.LogValue;
            var s = Min(InverseSoftplus(target) - _k * c, InverseSoftplus(target * (1 / _k)) - c);
            var root = new HalleyIteration();
            while (root.Continues)
            {
                var (own, ownSlope) = SoftplusAndSlope(s);
                var (shifted, shiftedSlope) = SoftplusAndSlope(s + c);
                var slope = Fma(ownSlope, 1 / theta, _k * shiftedSlope);
                var curvature =
                    slope - Fma(ownSlope * ownSlope, 1 / theta, _k * shiftedSlope * shiftedSlope);
                s -= root.Step(
                    Fma(own, 1 / theta, Fma(shifted, _k, -target)),
                    slope,
                    curvature,
                    scale: Lanes.One
                );
            }

            return ProbabilityLanes.OfLog(Softplus(-s) * (-1 / theta)).Flipped;
        }

        private static (Lanes Value, Lanes Slope) SoftplusAndSlope(Lanes x)
        {
            var small = Exp(-Abs(x));
            return (Max(x, 0) + Log1p(small), Where(x > 0, 1, small) / (1 + small));
        }

        // ln S, with the larger of a and b factored out so that it does not underflow.
        private Lanes LogS(in Coordinate u, in Coordinate v, out Lanes s)
        {
            var logLarger = theta * Max(u.Score, v.Score);
            var larger = Exp(logLarger, out var largerMinusOne);
            var rest = Exp(-theta * Abs(u.Score - v.Score)) * -largerMinusOne;
            s = Fma(larger, rest, larger);
            return logLarger + Log1p(rest);
        }
    }
}
