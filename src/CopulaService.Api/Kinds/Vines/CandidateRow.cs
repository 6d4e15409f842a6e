using System.Diagnostics;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>One family in one rotation.</summary>
/// <param name="Copula">The estimate. A candidate that failed has no parameters.</param>
/// <param name="LogLikelihood">
/// The gain in log-likelihood over independence, with tied values treated as intervals. It is null
/// if any row is impossible.
/// </param>
/// <param name="Bic">Lower is better; null if any row is impossible.</param>
/// <param name="ImpossibleRows">
/// The number of rows to which the copula gives no probability, as power-divergence does in part of
/// the unit square.
/// </param>
/// <param name="LowerTail">
/// The lower tail dependence coefficient: the limiting chance that one value is small, given that
/// the other is.
/// </param>
/// <param name="UpperTail">
/// The upper tail dependence coefficient: the limiting chance that one value is large, given that
/// the other is.
/// </param>
/// <param name="Statistic">
/// The Cramér-von Mises distance from the data; null if one value fills over a fifth of a column.
/// </param>
/// <param name="PValue">A low value rejects the family; null without replicates.</param>
/// <param name="Error">Why the candidate failed. Its figures are then null.</param>
internal sealed record CandidateRow(
    CopulaSpec Copula,
    double? LogLikelihood = null,
    double? Bic = null,
    int? ImpossibleRows = null,
    double? LowerTail = null,
    double? UpperTail = null,
    double? Statistic = null,
    double? PValue = null,
    CandidateError? Error = null
)
{
    public static CandidateRow Of(CandidateResult result) =>
        result switch
        {
            FittedCandidate { Copula: var copula, Score: var score } fit => new(
                CopulaSpec.Of(copula),
                score.LogLikelihood,
                score.Bic,
                score.ImpossibleRows,
                copula.Kernel.LowerTail,
                copula.Kernel.UpperTail,
                fit.Statistic,
                fit.PValue
            ),
            FailedCandidate(var (family, rotation), var problem) => new(
                new(family.Name, rotation),
                Error: new(problem.Code, problem.Reason)
            ),
            _ => throw new UnreachableException(),
        };
}

/// <summary>Why a candidate has no fit.</summary>
/// <param name="Code">A stable name, such as tau-out-of-reach.</param>
/// <param name="Detail">What happened.</param>
internal sealed record CandidateError(string Code, string Detail);
