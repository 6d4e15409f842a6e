using CopulaService.Domain.Copulas.ExtremeValue;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// ℓ = x + y − θxy/(x + y) for θ in [0, 1]; independent at 0. With t = y/(x + y), p = 1 − θt².
/// </summary>
internal sealed class TawnMixed : CopulaFamily
{
    public override string Name => "tawn-mixed";

    public override string Tails => "Upper, with coefficient theta/2.";

    public override string WhenToChoose =>
        "Large losses that coincide, with weak dependence overall: tau is at most 0.418.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", Bounds.Unit, "0 is independence.")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [SearchAxis.Logarithmic(0, 1, shift: 1)];

    public override double[] StartingPoint(double tau) =>
        [Math.Min(2 * TailScale.RoughTail(tau), 1)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] == 0 ? Independence.Kernel : new Kernel(parameters[0]);

    private sealed class Kernel(double theta) : ExtremeValueKernel
    {
        private readonly double _logScale = Math.Log(2 * theta);

        public override Slopes SlopesAt(Lanes z)
        {
            // The curvature is 2θt²(1 − t), where ln(1 − t) = ln t − z.
            var t = ProbabilityLanes.OfLogit(z);
            return new(LogSlope(t), LogSlope(t.Flipped), _logScale - 3 * Softplus(-z) - z);
        }

        private Lanes LogSlope(ProbabilityLanes t) =>
            Log(Fma(t.Complement * (1 + t.Value), theta, 1 - theta), -theta * t.Value * t.Value);
    }
}
