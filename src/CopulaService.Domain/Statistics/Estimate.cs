namespace CopulaService.Domain.Statistics;

/// <summary>A number with its standard error, which is 0 when it is exact.</summary>
internal readonly record struct Estimate(double Value, double StandardError = 0)
{
    // The relative error at which an estimate needs no refining. Errors estimated from runs of one
    // Sobol sequence are overstated, so the true error is then nearer 0.1%.
    public const double GoodEnough = 0.003;

    /// <summary>
    /// The standard error as a share of the value. It is infinite for an estimate of 0, since such
    /// a sample saw nothing to measure.
    /// </summary>
    public double RelativeError =>
        StandardError / Math.Abs(Value) is var ratio && double.IsFinite(ratio + Value)
            ? ratio
            : double.PositiveInfinity;

    /// <summary>The quotient of two independent estimates.</summary>
    public static Estimate operator /(Estimate numerator, Estimate denominator)
    {
        var value = numerator.Value / denominator.Value;
        return new(
            value,
            double.Hypot(numerator.StandardError, value * denominator.StandardError)
                / Math.Abs(denominator.Value)
        );
    }

    /// <summary>
    /// Returns this estimate if it is precise enough, and a costlier, independent one if it is far
    /// from that. In between it blends the two, so that the result does not jump as inputs change.
    /// </summary>
    public Estimate RefinedBy(Func<Estimate> refine, double goodEnough = GoodEnough)
    {
        var share = Math.Clamp(RelativeError / goodEnough - 1, 0, 1);
        if (share == 0)
        {
            return this;
        }

        var better = refine();
        return share == 1
            ? better
            : new(
                (1 - share) * Value + share * better.Value,
                double.Hypot((1 - share) * StandardError, share * better.StandardError)
            );
    }

    /// <summary>The mean of replicates, with the error that their spread implies.</summary>
    public static Estimate OfReplicates(ReadOnlySpan<double> replicates)
    {
        var (mean, squares) = (0.0, 0.0);
        foreach (var value in replicates)
        {
            mean += value / replicates.Length;
        }

        foreach (var value in replicates)
        {
            squares += (value - mean) * (value - mean);
        }

        return new(mean, Math.Sqrt(squares / (replicates.Length * (replicates.Length - 1.0))));
    }

    /// <summary>
    /// Linearises the ratio Σa/Σb (the delta method). The mean of the values returned is the ratio,
    /// and their spread gives its standard error.
    /// </summary>
    public static double[] LinearisedRatio(
        ReadOnlySpan<double> numerators,
        ReadOnlySpan<double> denominators
    )
    {
        var (above, below) = (OfReplicates(numerators).Value, OfReplicates(denominators).Value);
        var replicates = new double[numerators.Length];
        for (var i = 0; i < replicates.Length && below > 0; i++)
        {
            replicates[i] = (above + numerators[i] - above / below * denominators[i]) / below;
        }

        return replicates;
    }
}
