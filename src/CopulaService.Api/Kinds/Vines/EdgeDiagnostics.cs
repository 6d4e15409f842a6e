using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>One edge of a vine, with the measures of its own copula.</summary>
/// <param name="Tree">1 for an edge that is conditioned on nothing.</param>
/// <param name="Perils">The two perils.</param>
/// <param name="Given">The perils that they are conditioned on.</param>
/// <param name="Copula">Their copula.</param>
/// <param name="KendallTau">The copula's Kendall's tau.</param>
/// <param name="LowerTail">The limiting coefficient of small values together.</param>
/// <param name="UpperTail">The limiting coefficient of large values together.</param>
/// <param name="LogLikelihood">
/// What it gains over independence on its own perils; null for an imported model, or if a row was
/// impossible.
/// </param>
/// <param name="Extrapolated">
/// Which of kendallTau and lowerTail describe years with no loss, and so come from the family
/// alone.
/// </param>
internal sealed record EdgeDiagnostics(
    int Tree,
    IReadOnlyList<string> Perils,
    IReadOnlyList<string> Given,
    CopulaSpec Copula,
    double KendallTau,
    double LowerTail,
    double UpperTail,
    double? LogLikelihood,
    EdgeExtrapolation Extrapolated
);

/// <summary>Which of an edge's measures the losses cannot show.</summary>
/// <param name="KendallTau">True if either peril has no claim in over a fifth of its years.</param>
/// <param name="LowerTail">
/// True if either peril has no claim in all of its best 1% of years.
/// </param>
internal sealed record EdgeExtrapolation(bool KendallTau, bool LowerTail);
