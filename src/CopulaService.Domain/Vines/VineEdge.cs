using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The copula of two perils, given others. <paramref name="First"/> is the copula's first argument.
/// </summary>
public sealed record VineEdge(
    string First,
    string Second,
    IReadOnlyList<string> Given,
    PairCopula Copula
)
{
    /// <summary>1 for an edge that is conditioned on nothing.</summary>
    public int Tree => Given.Count + 1;

    public override string ToString() =>
        $"{First}–{Second}{(Given.Count == 0 ? "" : $" given {string.Join(", ", Given)}")}";
}
