using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>One row of a comparison: a fit, or why there is none.</summary>
internal abstract record CandidateResult(Candidate Candidate);

internal sealed record FailedCandidate(Candidate Candidate, ProblemException Problem)
    : CandidateResult(Candidate);

/// <param name="Statistic">
/// The Cramér-von Mises statistic, or null if the data have too many ties for it.
/// </param>
/// <param name="PValue">The bootstrap's p-value, or null if no replicates were asked for.</param>
internal sealed record FittedCandidate(
    Candidate Candidate,
    PairCopula Copula,
    FitScore Score,
    double? Statistic,
    double? PValue = null
) : CandidateResult(Candidate);
