using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

internal sealed record AggregateResult(
    LossSummary Vine, LossSummary Independent, IReadOnlyList<Uplift> Uplift, IReadOnlyList<Warning> Warnings);

/// <summary>What dependence adds at one level, as a fraction of the independent figure: 0.03 is 3%.</summary>
/// <param name="Level">The level, such as 0.995.</param>
/// <param name="Var">For the value at risk; null if the independent one is 0.</param>
/// <param name="Tvar">For the tail value at risk; null if the independent one is 0.</param>
internal sealed record Uplift(double Level, double? Var, double? Tvar);
