namespace CopulaService.Domain.Fitting;

/// <summary>
/// What a rating model expects of one peril, row by row. Null stands for the book's own average.
/// The first two are for a plain marginal, and the last two for a compound one.
/// </summary>
/// <param name="ClaimProbabilities">Each row's claim probability per unit of exposure.</param>
/// <param name="ClaimFrequencies">Each row's mean count per unit of exposure, before terms.</param>
internal sealed record Predictions(
    double[]? ClaimProbabilities = null,
    double[]? MeanSeverities = null,
    double[]? ClaimFrequencies = null,
    double[]? MeanClaimSizes = null
)
{
    /// <summary>
    /// What each row's year and region multiply its claim rate by, as more exposure would.
    /// </summary>
    public double[]? RateIndices { get; init; }
}
