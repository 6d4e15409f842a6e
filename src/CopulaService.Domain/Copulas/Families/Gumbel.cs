using CopulaService.Domain.Copulas.Archimedean;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// C = e^−A with A = (x^θ + y^θ)^(1/θ), x = −ln u and y = −ln v. It is independent at θ = 1. Below,
/// r = ln(A/x).
/// </summary>
internal sealed class Gumbel : CopulaFamily
{
    public override string Name => "gumbel";

    public override string Tails => "Upper: large values coincide.";

    public override string WhenToChoose =>
        "Perils with a common cause, such as flood and storm: the usual first choice for losses.";

    public override string Dimensions => $"2 to {JointCopula.MaxDimension}";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", new(1, 100), "1 is independence; tau = 1 - 1/theta.")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [SearchAxis.Logarithmic(1, 100)];

    public override double[] StartingPoint(double tau) => [1 / (1 - tau)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] == 1 ? Independence.Kernel : new Kernel(parameters[0]);

    public override JointCopula Join(ReadOnlySpan<double> parameters, int dimension) =>
        ArchimedeanKernel.Join(Bind(parameters), dimension);

    private sealed class Kernel(double theta) : ArchimedeanKernel(new GumbelGenerator(theta))
    {
        public override double PreparationKey => 0;

        public override double KendallTau => (theta - 1) / theta;

        public override double UpperTail => 2 - Math.Pow(2, 1 / theta);

        // The score is x, and its companion ln x.
        public override Coordinate Prepare(ProbabilityLanes u)
        {
            var x = -u.LogValue;
            return new(u, x, Log(x));
        }

        public override Lanes Cdf(in Coordinate u, in Coordinate v) =>
            Exp(-u.Score * Exp(LogRatio(u, v)));

        // c = C/(uv) · (xy)^(θ−1) · A^(1−2θ) · (A + θ − 1).
        public override Lanes LogDensity(in Coordinate u, in Coordinate v)
        {
            var logA = u.Companion + LogRatio(u, v);
            var a = Exp(logA);
            return u.Score
                + v.Score
                - a
                + (theta - 1) * (u.Companion + v.Companion - 2 * logA)
                - logA
                + Log(a + (theta - 1));
        }

        // −ln h1 = x(e^r − 1) + (θ − 1)r.
        public override ProbabilityLanes H1(in Coordinate u, in Coordinate v)
        {
            var r = LogRatio(u, v);
            return ProbabilityLanes.OfLog(-Fma(r, theta - 1, u.Score * Expm1(r)));
        }

        public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
        {
            // Solves x(e^r − 1) + (θ − 1)r = −ln w for r. The left side is convex, and neither term
            // can exceed −ln w. That gives a start above the root, as Halley's method needs.
            var x = u.Score;
            var target = -w.LogValue;
            var r = Min(Log1p(target / x), target / (x + (theta - 1)));
            var root = new HalleyIteration();
            while (root.Continues)
            {
                var curvature = x * Exp(r, out var growth);
                var excess = Fma(r, theta - 1, Fma(x, growth, -target));
                r -= root.Step(excess, curvature + (theta - 1), curvature, scale: Min(r, 1));
            }

            return ProbabilityLanes.OfLog(-x * Exp(InverseSoftplus(theta * r) * (1 / theta)));
        }

        private Lanes LogRatio(in Coordinate u, in Coordinate v) =>
            Softplus(theta * (v.Companion - u.Companion)) * (1 / theta);
    }
}
