using CopulaService.Domain.Numerics;
using MathNet.Numerics;

namespace CopulaService.Domain.Backtests;

/// <summary>An amount's mean, variance and third central moment. Those of a sum add up.</summary>
internal readonly record struct Cumulants(double Mean, double Variance, double Third)
{
    /// <summary>From the means of the amount, its square and its cube.</summary>
    public static Cumulants OfMoments(double first, double second, double third) =>
        new(
            first,
            Math.Max(second - first * first, 0),
            third - 3 * first * second + 2 * first * first * first
        );

    public static Cumulants operator +(Cumulants a, Cumulants b) =>
        new(a.Mean + b.Mean, a.Variance + b.Variance, a.Third + b.Third);

    /// <summary>Those of the amount multiplied by a factor.</summary>
    public Cumulants Times(double factor) =>
        new(factor * Mean, factor * factor * Variance, factor * factor * factor * Third);

    /// <summary>Those of the sum of so many independent amounts.</summary>
    public Cumulants Repeated(double count) => new(count * Mean, count * Variance, count * Third);
}

/// <summary>
/// Compares a sum of capped amounts with its law. On the side to which the sum is skewed, that is
/// taken to be a shifted gamma with the same three moments. On the other side it is normal, because
/// a gamma ends there before the sum does.
/// </summary>
internal static class SumLaw
{
    /// <summary>The rows of a book that a cap should leave above it.</summary>
    private const double RowsAboveCap = 10;

    private const double NegligibleSkewness = 0.01;

    // A sum that cannot vary may still differ from its mean by this share, through rounding.
    private const double Rounding = 1e-7;

    /// <summary>
    /// The quantile at which to cap amounts, so that a few huge ones decide neither the sum nor
    /// what a fit expects of it.
    /// </summary>
    /// <param name="amounts">The number of amounts in the book.</param>
    /// <param name="doubt">That number over the number in the fit.</param>
    public static double CapLevel(double amounts, double doubt) =>
        Math.Round(Math.Clamp(1 - RowsAboveCap * Math.Max(doubt, 1) / amounts, 0.9, 0.99), 2);

    /// <param name="doubt">As in <see cref="CountLaw"/>.</param>
    public static Comparison Compare(double actual, Cumulants sum, double doubt)
    {
        // Doubt widens and skews the sum as it does a Poisson count.
        var deviation = Math.Max(Math.Sqrt(sum.Variance * (1 + doubt)), Rounding * sum.Mean);
        var skewness = sum.Third * (1 + doubt) * (1 + 2 * doubt) / Math.Pow(deviation, 3);
        var score = (actual - sum.Mean) / deviation;
        return new(
            actual,
            sum.Mean,
            Math.Max(sum.Mean - deviation * EndOfInterval(-skewness), 0),
            sum.Mean + deviation * EndOfInterval(skewness),
            Math.Min(Above(score, skewness), Above(-score, -skewness))
        );
    }

    // The chance of being at least so many standard deviations above the mean.
    private static double Above(double score, double skewness)
    {
        var normal = StandardNormal.Cdf(score).Complement;
        if (!(skewness > NegligibleSkewness) || score <= 0)
        {
            return normal;
        }

        var shape = 4 / (skewness * skewness);
        return Math.Max(
            normal,
            SpecialFunctions.GammaUpperRegularized(shape, shape + score * Math.Sqrt(shape))
        );
    }

    // By bisection. No law has 2.5% of its mass more than 7 standard deviations above its mean.
    private static double EndOfInterval(double skewness)
    {
        var (inside, outside) = (0.0, 7.0);
        while (outside - inside > 1e-9)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) =
                Above(middle, skewness) > Comparison.IntervalTail
                    ? (middle, outside)
                    : (inside, middle);
        }

        return outside;
    }
}
