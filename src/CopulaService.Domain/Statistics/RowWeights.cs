namespace CopulaService.Domain.Statistics;

/// <summary>
/// The likelihood weight of each row, with the sample size that the weights stand for.
/// </summary>
/// <param name="Values">One for each row; they sum to <paramref name="Rows"/>.</param>
/// <param name="Rows">The number of observations, before identical ones were merged.</param>
/// <param name="EffectiveRows">(Σw)²/Σw² over the observations, which is the n of BIC.</param>
internal sealed record RowWeights(double[] Values, int Rows, double EffectiveRows)
{
    /// <summary>
    /// The effective sample size as a share of the rows. Uneven weights inflate a log-likelihood
    /// ratio that is due to chance, and multiplying by this corrects it.
    /// </summary>
    public double EffectiveShare => EffectiveRows / Rows;

    /// <summary>
    /// The AIC or BIC of a gain in log-likelihood, at the effective sample size. A value below 0
    /// means that the gain justifies the parameters.
    /// </summary>
    public double Penalised(double logLikelihood, int parameters, Criterion criterion) =>
        new FitScore(logLikelihood * EffectiveShare, parameters, EffectiveRows).By(criterion);

    public static RowWeights Equal(int rows)
    {
        var ones = new double[rows];
        Array.Fill(ones, 1);
        return new(ones, rows, rows);
    }

    /// <summary>Rescales positive weights to mean 1, so that their unit has no effect.</summary>
    public static RowWeights Of(double[] weights)
    {
        var largest = weights.Max();
        var mean = weights.Sum(weight => weight / largest) / weights.Length;
        var values = Array.ConvertAll(weights, weight => weight / largest / mean);
        return new(
            values,
            values.Length,
            (double)values.Length * values.Length / values.Sum(weight => weight * weight)
        );
    }
}
