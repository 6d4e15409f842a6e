namespace CopulaService.Domain.Statistics;

/// <summary>A model's score on some data, with each row's part in it.</summary>
/// <param name="Influences">
/// What each row adds to the log-likelihood for each unit of its weight: its own log-likelihood,
/// and whatever it does to the other rows' by moving their ranks.
/// </param>
/// <param name="Weights">One for each row. No rows are merged.</param>
internal sealed record RowScores(FitScore Score, double[] Influences, RowWeights Weights)
{
    /// <summary>The variance that numerical integration adds to the log-likelihood.</summary>
    public double NumericalVariance { get; init; }

    /// <summary>How much numerical integration lowers the log-likelihood on average.</summary>
    public double NumericalBias { get; init; }
}
