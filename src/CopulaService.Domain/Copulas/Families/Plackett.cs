using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// The copula whose odds ratio is θ at every point: C = 2θuv/(1 + η(u + v) + R). Here η = θ − 1,
/// R² = 1 + 2η(uv̄ + ūv) + η²(u − v)², ū = 1 − u and v̄ = 1 − v. A θ below 1 is computed as 1/θ,
/// with v replaced by 1 − v.
/// </summary>
internal sealed class Plackett : CopulaFamily
{
    public override string Name => "plackett";

    public override string Tails => "Neither.";

    public override string WhenToChoose =>
        "Dependence of either sign that is stated as an odds ratio.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", new(1e-5, 1e5), "The odds ratio; 1 is independence.")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [new(1e-5, 1e5, theta => Math.Log(theta) / 4, x => Math.Exp(4 * x))];

    public override bool IsClosedUnderRotation => true;

    public override double[] StartingPoint(double tau) => [Math.Exp(4.4 * Math.Atanh(tau))];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] == 1
            ? Independence.Kernel
            : new Kernel(Math.Max(parameters[0], 1 / parameters[0]), parameters[0] < 1);

    private sealed class Kernel(double theta, bool isNegative) : PairKernel
    {
        private readonly double _eta = theta - 1;

        public override Lanes Cdf(in Coordinate u, in Coordinate v)
        {
            var second = v.U.FlippedIf(isNegative);
            var c =
                2
                * theta
                * u.U.Value
                * second.Value
                / (1 + _eta * (u.U.Value + second.Value) + Root(u.U, second));
            return isNegative ? u.U.Value - c : c;
        }

        public override Lanes LogDensity(in Coordinate u, in Coordinate v)
        {
            var second = v.U.FlippedIf(isNegative);
            var root = Root(u.U, second);
            return Log(theta * (1 + _eta * Discordance(u.U, second)) / (root * root * root));
        }

        // h1 = (R − N)/2R with N = v̄ − v + η(u − v), and R² − N² = 4θvv̄.
        public override ProbabilityLanes H1(in Coordinate u, in Coordinate v)
        {
            var second = v.U.FlippedIf(isNegative);
            var (root, n) = (
                Root(u.U, second),
                second.Complement - second.Value + _eta * (u.U - second)
            );
            return ProbabilityLanes
                .OfTail(
                    2 * theta * second.Value * second.Complement / (root * (root + Abs(n))),
                    n < 0
                )
                .FlippedIf(isNegative);
        }

        // The copula is radially symmetric, so the same formula gives 1 − v from 1 − u and 1 − w.
        public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
        {
            w = w.FlippedIf(isNegative);
            return ProbabilityLanes
                .Of(Solve(u.U, w), Solve(u.U.Flipped, w.Flipped))
                .FlippedIf(isNegative);
        }

        private static Lanes Discordance(ProbabilityLanes u, ProbabilityLanes v) =>
            u.Value * v.Complement + u.Complement * v.Value;

        private Lanes Root(ProbabilityLanes u, ProbabilityLanes v) =>
            Sqrt(1 + _eta * (2 * Discordance(u, v) + _eta * (u - v) * (u - v)));

        // v is a root of a quadratic. Of the two formulas for it, this uses the one that loses no
        // digits.
        private Lanes Solve(ProbabilityLanes u, ProbabilityLanes w)
        {
            var a = w.Value * w.Complement;
            var sum =
                2 * a * (theta * theta * u.Value + u.Complement)
                + theta * (1 - 2 * a)
                + (1 - 2 * w.Tail)
                    * Sqrt(theta * (theta + 4 * _eta * _eta * a * u.Value * u.Complement));
            var lean = 1 + _eta * u.Value;
            return Where(
                w.IsUpper,
                sum / (2 * (theta + _eta * _eta * a)),
                2 * a * lean * lean / sum
            );
        }
    }
}
