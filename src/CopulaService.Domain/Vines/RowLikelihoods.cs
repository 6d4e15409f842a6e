namespace CopulaService.Domain.Vines;

/// <summary>
/// Collects each merged row's log-likelihood over a vine's groups of perils, and the numerical
/// error of their weighted total.
/// </summary>
internal sealed class RowLikelihoods(int rows)
{
    private const int MostRuns = 4;

    public double[] Values { get; } = new double[rows];

    public double Variance { get; private set; }

    /// <summary>The logarithm of a noisy mean is too low by half its relative variance.</summary>
    public double Bias { get; private set; }

    /// <summary>
    /// The relative variance of one row's integral. Each run of its points is evenly spread on its
    /// own, so the runs serve as replicates. Together they are more even still, so this errs high.
    /// </summary>
    public static double VarianceOf(PointWeights points)
    {
        var runs = Math.Min(points.Vectors, MostRuns);
        var (length, squares) = (points.Vectors / runs, 0.0);
        for (var run = 0; run < runs; run++)
        {
            var share = Lanes.Zero;
            foreach (var vector in points.Shares.Slice(run * length, length))
            {
                share += vector;
            }

            squares += Math.Pow(runs * share.Total() - 1, 2);
        }

        return squares / (runs * (runs - 1));
    }

    public void AddExact(double[] logLikelihoods)
    {
        for (var row = 0; row < rows; row++)
        {
            Values[row] += logLikelihoods[row];
        }
    }

    /// <summary>Takes a log-likelihood and its variance for each distinct row.</summary>
    public void AddIntegrated(DistinctRows distinct, double[] logLikelihoods, double[] variances)
    {
        AddExact(Array.ConvertAll(distinct.OfObservation, row => logLikelihoods[row]));

        // Rows that were merged share one integral, so its error does not average out among them.
        foreach (var (weight, variance) in distinct.Weights.Zip(variances))
        {
            Variance += weight * weight * variance;
            Bias += weight * variance / 2;
        }
    }
}
