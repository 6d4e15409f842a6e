using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// A predicted size rescales a fitted law by that law's mean. The mean of a heavy tail is poorly
/// known, and its error then moves every amount by the same factor, however many rows are tested.
/// </summary>
/// <param name="Relative">The standard error of the logarithm of that factor.</param>
internal readonly record struct ScaleError(double Relative)
{
    private const double HeaviestIndex = 0.95;

    // How many percent more losses of a heavy tail are large if every amount rises by 1%.
    private const double ElasticityOfLargeLosses = 1.5;

    /// <summary>
    /// The error for a generalized Pareto law that is as heavy as this one. With the index ξ, the
    /// part of its mean above its top decile is 0.1^(1 − ξ). Fitted to n claims, ξ has the error
    /// (1 + ξ)/√n, and the mean moves against the usual claim by about ξ/(1 − ξ) times that.
    /// </summary>
    public static ScaleError Of(Distribution size, int fittedClaims)
    {
        var decile = Math.Max(size.Quantile(Probability.Of(0.9)), 0);
        var share = size.LayerMean(decile, double.PositiveInfinity) / size.PositiveMean;
        var index = Math.Clamp(1 + Math.Log10(share), 0, HeaviestIndex);
        return new((1 + index) / Math.Sqrt(fittedClaims) * index / (1 - index));
    }

    /// <summary>The doubt that it adds to a sum of amounts. See <see cref="CountLaw"/>.</summary>
    public double DoubtOf(Cumulants sum) =>
        sum.Variance > 0 ? Math.Pow(Relative * sum.Mean, 2) / sum.Variance : 0;

    /// <summary>The doubt that it adds to a count of large losses.</summary>
    public double DoubtOfLarge(double expected) =>
        Math.Pow(ElasticityOfLargeLosses * Relative, 2) * expected;
}
