using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>One edge of a vine, with the measures of its own copula.</summary>
/// <param name="Tree">1 for an edge that is conditioned on nothing.</param>
/// <param name="Perils">The two perils.</param>
/// <param name="Given">The perils that they are conditioned on.</param>
/// <param name="Copula">Their copula.</param>
/// <param name="KendallTau">The copula's Kendall's tau.</param>
/// <param name="LowerTail">
/// The lower tail dependence coefficient: the limiting chance that one value is small, given that
/// the other is.
/// </param>
/// <param name="UpperTail">
/// The upper tail dependence coefficient: the limiting chance that one value is large, given that
/// the other is.
/// </param>
/// <param name="LogLikelihood">
/// The edge's gain in log-likelihood over independence, on its own perils. It is null for an
/// imported model, or if a row was impossible.
/// </param>
/// <param name="Extrapolated">
/// Which of kendallTau and lowerTail depend on years with no loss, and so come only from the shape
/// of the copula family.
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
/// True if either peril has no claim throughout its best 1% of years.
/// </param>
internal sealed record EdgeExtrapolation(bool KendallTau, bool LowerTail);
