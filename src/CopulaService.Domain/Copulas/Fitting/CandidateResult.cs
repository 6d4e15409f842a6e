using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>One row of a comparison: a fit, or why there is none.</summary>
internal abstract record CandidateResult(Candidate Candidate);

internal sealed record FailedCandidate(Candidate Candidate, ProblemException Problem)
    : CandidateResult(Candidate);

/// <param name="Statistic">Cramér-von Mises; null if the data are too heavily tied for it.</param>
/// <param name="PValue">Null without replicates.</param>
internal sealed record FittedCandidate(
    Candidate Candidate,
    PairCopula Copula,
    FitScore Score,
    double? Statistic,
    double? PValue = null
) : CandidateResult(Candidate);
