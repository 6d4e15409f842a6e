using CopulaService.Domain.Copulas.Archimedean;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>φ = (u^−θ − 1)^δ: Clayton at δ = 1, and Gumbel as θ nears 0.</summary>
internal sealed class BB1 : CopulaFamily
{
    public override string Name => "bb1";

    public override string Tails => "Both, unequally: theta sets the lower and delta the upper.";

    public override string WhenToChoose =>
        "Extremes that coincide at both ends, to different degrees.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("theta", new(0, 50), "The lower tail; 0 gives Gumbel."),
        new("delta", new(1, 50), "The upper tail; 1 gives Clayton."),
    ];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [SearchAxis.Logarithmic(0, 50, shift: 1), SearchAxis.Logarithmic(1, 50)];

    public override double[] StartingPoint(double tau) =>
        [2 / Math.Pow(1 - tau, 0.4) - 2, Math.Pow(1 - tau, -0.6)];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] < Independence.Indistinguishable
            ? new Gumbel().Bind(parameters[1..])
            : new ArchimedeanKernel(
                new OuterPower(new ClaytonGenerator(parameters[0]), parameters[1])
            );
}
