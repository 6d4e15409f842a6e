using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// Farlie-Gumbel-Morgenstern: C = uv(1 + θ(1 − u)(1 − v)). For a given u, the density is linear in
/// v. Below, p is its value at v = 0 and q its value at v = 1.
/// </summary>
internal sealed class Fgm : CopulaFamily
{
    public override string Name => "fgm";

    public override string Tails => "Neither.";

    public override string WhenToChoose => "Weak dependence of either sign: tau cannot pass ±2/9.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", new(-1, 1), "0 is independence; tau = 2 theta/9.")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [new(-1, 1, theta => theta, x => x)];

    public override bool IsClosedUnderRotation => true;

    public override double[] StartingPoint(double tau) => [Math.Clamp(4.5 * tau, -1, 1)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] == 0 ? Independence.Kernel : new Kernel(parameters[0]);

    private sealed class Kernel(double theta) : PairKernel
    {
        public override double KendallTau => 2 * theta / 9;

        public override double SpearmanRho => theta / 3;

        public override Lanes Cdf(in Coordinate u, in Coordinate v) =>
            u.U.Value * v.U.Value * (1 + theta * u.U.Complement * v.U.Complement);

        public override Lanes LogDensity(in Coordinate u, in Coordinate v) =>
            Log(AtZero(u.U) * v.U.Complement + AtZero(u.U.Flipped) * v.U.Value);

        public override ProbabilityLanes H1(in Coordinate u, in Coordinate v) =>
            ProbabilityLanes.Of(
                v.U.Value * Fma(AtZero(u.U), v.U.Complement, v.U.Value),
                v.U.Complement * Fma(AtZero(u.U.Flipped), v.U.Value, v.U.Complement)
            );

        public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
        {
            var (p, q) = (AtZero(u.U), AtZero(u.U.Flipped));
            var root = Sqrt(p * p * w.Complement + q * q * w.Value);
            return ProbabilityLanes.Of(2 * w.Value / (p + root), 2 * w.Complement / (q + root));
        }

        private Lanes AtZero(ProbabilityLanes u) =>
            (1 + theta) * u.Complement + (1 - theta) * u.Value;
    }
}
