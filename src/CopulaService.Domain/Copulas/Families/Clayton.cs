using CopulaService.Domain.Copulas.Archimedean;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// C = (u^−θ + v^−θ − 1)^(−1/θ), independent at θ = 0. Below, x = −ln u and y = −ln v.
/// </summary>
internal sealed class Clayton : CopulaFamily
{
    public override string Name => "clayton";

    public override string Tails => "Lower: small values coincide. Rotate by 180 for large losses.";

    public override string WhenToChoose =>
        "Rotated by 180, large losses that coincide while small ones are nearly unrelated.";

    public override string Dimensions => $"2 to {JointCopula.MaxDimension}";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", new(0, 200), "0 is independence; tau = theta/(theta + 2).")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [SearchAxis.Logarithmic(0, 200, shift: 1)];

    public override double[] StartingPoint(double tau) => [1.6 * tau / (1 - tau)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] < Independence.Indistinguishable
            ? Independence.Kernel
            : new Kernel(parameters[0]);

    public override JointCopula Join(ReadOnlySpan<double> parameters, int dimension) =>
        ArchimedeanKernel.Join(Bind(parameters), dimension);

    private sealed class Kernel(double theta) : ArchimedeanKernel(new ClaytonGenerator(theta))
    {
        private readonly double _logConstant = Log1p(theta);

        public override double PreparationKey => 0;

        public override double KendallTau => theta / (theta + 2);

        public override double LowerTail => Math.Pow(2, -1 / theta);

        public override Coordinate Prepare(ProbabilityLanes u) => new(u, -u.LogValue);

        public override Lanes Cdf(in Coordinate u, in Coordinate v) =>
            Exp(LogSum(u.Score, v.Score) * (-1 / theta));

        public override Lanes LogDensity(in Coordinate u, in Coordinate v) =>
            _logConstant
            + (theta + 1) * (u.Score + v.Score)
            - (2 + 1 / theta) * LogSum(u.Score, v.Score);

        // h1 = (1 + z)^(−1 − 1/θ), z = (v^−θ − 1)u^θ.
        public override ProbabilityLanes H1(in Coordinate u, in Coordinate v) =>
            ProbabilityLanes.OfLog((-1 - 1 / theta) * Log1p(Excess(u.Score, v.Score)));

        public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
        {
            // v^−θ = 1 + z·u^−θ. To avoid overflow, u^−θ is capped at e^400 and the rest of its
            // exponent is added after taking the logarithm. The 1 is negligible by then.
            var z = Expm1(w.LogValue * (-theta / (theta + 1)));
            var power = theta * u.Score;
            return ProbabilityLanes.OfLog(
                (Log1p(z * Exp(Min(power, 400))) + Max(power - 400, 0)) * (-1 / theta)
            );
        }

        // ln(u^−θ + v^−θ − 1), with the larger power factored out so that nothing overflows.
        private Lanes LogSum(Lanes x, Lanes y) =>
            Fma(Max(x, y), theta, Log1p(Excess(Max(x, y), Min(x, y))));

        private Lanes Excess(Lanes x, Lanes y) =>
            Exp(Min(theta * (y - x), 700)) * -Expm1(-theta * y);
    }
}
