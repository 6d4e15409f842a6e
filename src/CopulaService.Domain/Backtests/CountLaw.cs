using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// Compares a count with its law, by adding up that law's probabilities.
///
/// "Doubt" is the variance of the expected count, as a share of the variance that the count would
/// have if its expectation were known. It is m/n for a model fitted to n rows and tested on m.
/// </summary>
internal static class CountLaw
{
    // Beyond these, a count of claims has too many likely values to list, and is as good as
    // continuous.
    private const double MostVariance = 1e6;
    private const double MostVariancePerClaim = 1e3;

    /// <summary>
    /// The rows in which something happens: binomial, or with doubt beta-binomial. Rows with
    /// unequal chances vary less than this, so for them it errs towards passing.
    /// </summary>
    public static Comparison OfRows(int actual, int rows, double expected, double doubt)
    {
        expected = Math.Clamp(expected, 0, rows);
        var share = expected / rows;

        // The halves are Jeffreys' prior, by which what a fit never saw is still possible.
        var (hits, misses) = (expected / doubt + 0.5, (rows - expected) / doubt + 0.5);
        var comparison = Compare(actual, expected, rows, count =>
            (rows - count)
            / (count + 1)
            * (doubt > 0 ? (count + hits) / (rows - count - 1 + misses) : share / (1 - share))
        );
        return comparison with
        {
            RelativeGap = Math.Abs(actual - expected) / Math.Min(expected, rows - expected),
        };
    }

    /// <summary>
    /// A number of claims: Poisson if its variance is its mean, and otherwise negative binomial.
    /// </summary>
    public static Comparison OfClaims(double actual, double expected, double variance, double doubt)
    {
        var spread = (expected > 0 ? variance / expected : 1) * (1 + doubt);
        if (spread > MostVariancePerClaim || spread * expected > MostVariance)
        {
            var third = expected * spread * (2 * spread - 1);
            return SumLaw.Compare(actual, new(expected, spread * expected, third), doubt: 0);
        }

        return Compare(actual, expected, double.PositiveInfinity, count =>
            (count * (spread - 1) + expected) / spread / (count + 1)
        );
    }

    /// <param name="step">For a count k, P(k + 1)/P(k).</param>
    private static Comparison Compare(
        double actual,
        double expected,
        double largest,
        Func<double, double> step
    )
    {
        var terms = Terms(Math.Round(expected), largest, step);
        var total = terms.Sum(term => term.Weight);
        return new(
            actual,
            expected,
            EndOfInterval(terms),
            EndOfInterval(Enumerable.Reverse(terms)),
            Math.Min(
                terms.Where(term => term.Count <= actual).Sum(term => term.Weight),
                terms.Where(term => term.Count >= actual).Sum(term => term.Weight)
            ) / total
        );

        double EndOfInterval(IEnumerable<(double Count, double Weight)> inwards)
        {
            var passed = 0.0;
            return inwards
                .First(term => (passed += term.Weight) >= Comparison.IntervalTail * total)
                .Count;
        }
    }

    // Ascending counts with weights proportional to their probabilities, as far as any has a
    // chance.
    private static List<(double Count, double Weight)> Terms(
        double start,
        double largest,
        Func<double, double> step
    )
    {
        List<(double Count, double Weight)> terms = [(start, 1)];
        while (terms[^1] is (> 0, > Probability.SmallestTail) and var (count, weight))
        {
            terms.Add((count - 1, weight / step(count - 1)));
        }

        terms.Reverse();
        while (
            terms[^1] is (var count, > Probability.SmallestTail and var weight) && count < largest
        )
        {
            terms.Add((count + 1, weight * step(count)));
        }

        return terms;
    }
}
