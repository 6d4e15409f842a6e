using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <param name="Truncation">How many trees to fit. Those above are independent.</param>
internal sealed record VineFitSettings(
    FamilyChoice Choice, int Truncation = VineFitSettings.DefaultTruncation, Criterion Criterion = Criterion.Bic)
{
    public const int DefaultTruncation = 3;

    public static VineFitSettings Default { get; } = new(new FamilyChoice());

    public int Truncation { get; } = (int)new Bounds(1, double.PositiveInfinity).Require(Truncation, "truncation");

    /// <summary>The edges that are fitted among so many perils.</summary>
    public int EdgesOf(int perils) => Enumerable.Range(1, Math.Min(Truncation, perils)).Sum(tree => perils - tree);
}
