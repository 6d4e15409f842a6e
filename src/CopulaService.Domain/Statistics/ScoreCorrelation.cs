namespace CopulaService.Domain.Statistics;

/// <summary>
/// The correlation of two variables' normal scores, and the variance of each. A variance is about 1
/// if all the values are points, and less if some are intervals.
/// </summary>
internal sealed record ScoreCorrelation(
    double Correlation,
    double FirstVariance,
    double SecondVariance
)
{
    /// <summary>
    /// True if intervals remove over a tenth of either variance. The correlation is then a poor
    /// guide to the dependence.
    /// </summary>
    public bool IsCoarse => Math.Min(FirstVariance, SecondVariance) < 0.9;

    /// <summary>
    /// A first guess at the copula's tau. Wide intervals shrink the scores and their correlation,
    /// and this roughly undoes that.
    /// </summary>
    public double RoughTau
    {
        get
        {
            var shrinkage = Math.Max(Math.Pow(FirstVariance * SecondVariance, 0.25), 0.05);
            return 2
                / Math.PI
                * Math.Asin(Math.Tanh(Math.Atanh(0.9999 * Correlation) / shrinkage) * 0.9999);
        }
    }
}
