using CopulaService.Domain;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Copulas;

/// <summary>A copula and the points at which to evaluate it.</summary>
/// <param name="Copula">The copula.</param>
/// <param name="Points">Points of the unit cube, each a list with one number for each dimension.</param>
internal sealed record EvaluateRequest(CopulaSpec Copula, IReadOnlyList<IReadOnlyList<double>> Points);

/// <summary>A copula's functions, with one entry for each point, and its measures of dependence.</summary>
/// <param name="Cdf">C(u1, u2).</param>
/// <param name="Density">The density; null on the edge of the cube.</param>
/// <param name="H1">∂C/∂u1: the cdf of the second variable, given the first.</param>
/// <param name="H2">∂C/∂u2: the cdf of the first variable, given the second.</param>
/// <param name="H1Inverse">The v at which h1(u1, v) = u2.</param>
/// <param name="H2Inverse">The v at which h2(v, u2) = u1.</param>
/// <param name="KendallTau">Kendall's tau.</param>
/// <param name="SpearmanRho">Spearman's rho.</param>
/// <param name="LowerTail">The limiting chance that one value is small, given that the other is.</param>
/// <param name="UpperTail">The limiting chance that one value is large, given that the other is.</param>
/// <param name="Warnings">Why any value is null.</param>
internal sealed record EvaluateResponse(
    double?[] Cdf,
    double?[] Density,
    double?[] H1,
    double?[] H2,
    double?[] H1Inverse,
    double?[] H2Inverse,
    double KendallTau,
    double SpearmanRho,
    double LowerTail,
    double UpperTail,
    IReadOnlyList<Warning> Warnings);

/// <summary>Rows to draw from a copula.</summary>
/// <param name="Copula">The copula.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Seed">Picks the draws. The same seed gives the same rows.</param>
internal sealed record CopulaSampleRequest(CopulaSpec Copula, int Count, long Seed = 0);

/// <summary>Rows drawn from a copula.</summary>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Warnings">What to know before using the rows.</param>
/// <param name="Rows">One list a draw, of numbers strictly between 0 and 1.</param>
internal sealed record CopulaSampleResponse(long Seed, IReadOnlyList<Warning> Warnings, IEnumerable<ReadOnlyMemory<double>> Rows);
