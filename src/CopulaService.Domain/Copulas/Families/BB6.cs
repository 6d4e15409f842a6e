using CopulaService.Domain.Copulas.Archimedean;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>φ = (−ln(1 − (1 − u)^θ))^δ: Joe at δ = 1, and Gumbel at θ = 1.</summary>
internal sealed class BB6 : CopulaFamily
{
    public override string Name => "bb6";

    public override string Tails => "Upper.";

    public override string WhenToChoose =>
        "Large losses that coincide, in a shape between Gumbel and Joe.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("theta", new(1, 50), "1 gives Gumbel."), new("delta", new(1, 50), "1 gives Joe.")];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [SearchAxis.Logarithmic(1, 50), SearchAxis.Logarithmic(1, 50)];

    public override double[] StartingPoint(double tau) =>
        [Math.Pow(1 - tau, -0.6), Math.Pow(1 - tau, -0.6)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        new ArchimedeanKernel(new OuterPower(new JoeGenerator(parameters[0]), parameters[1]));
}
