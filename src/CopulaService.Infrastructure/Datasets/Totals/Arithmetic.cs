namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>Measures how well a row agrees with a block of other rows.</summary>
/// <param name="repeatRates">For each column, how often two nearby amounts are equal.</param>
internal sealed class Arithmetic(double[] repeatRates)
{
    /// <summary>
    /// From this many terms, a sum may be off by a thousandth, as they were rounded.
    /// </summary>
    public const int ManyTerms = 5;

    // No cell agrees if it is further off than this share of itself.
    private const double Roughly = 0.1;
    private const double Precision = 1e-9;

    public Agreement WithSums(ReadOnlySpan<double> values, ColumnSum[] block)
    {
        var agreement = default(Agreement);
        for (var column = 0; column < values.Length; column++)
        {
            var (value, sum) = (values[column], block[column]);
            var sumsToZero =
                sum.Terms == 0 || Math.Abs(sum.Sum) <= Precision * Math.Sqrt(sum.Squares);
            if (double.IsNaN(value) || (value == 0 && sumsToZero))
            {
                continue;
            }

            if (SumDigits(value, sum, repeatRates[column]) is { } digits)
            {
                agreement = agreement.WithMatch(digits, sum.Terms);
            }
            else if (MeanDigits(value, sum, repeatRates[column]) is null)
            {
                // A total may show a rate's mean, or repeat the year that its rows share.
                agreement = agreement.WithMismatch();
            }
        }

        return agreement;
    }

    public Agreement WithMeans(ReadOnlySpan<double> values, ColumnSum[] block)
    {
        var agreement = default(Agreement);
        for (var column = 0; column < values.Length; column++)
        {
            var (value, sum) = (values[column], block[column]);
            if (!double.IsNaN(value) && !(value == 0 && sum.Terms == 0))
            {
                agreement = MeanDigits(value, sum, repeatRates[column]) is { } digits
                    ? agreement.WithMatch(digits, sum.Terms)
                    : agreement.WithMismatch();
            }
        }

        return agreement;
    }

    public static bool IsNear(double value, double sum) =>
        Math.Abs(sum - value) < Roughly * Math.Abs(value);

    /// <summary>
    /// The digits in which the value agrees with the sum, plus the logarithm of the number of
    /// terms: at most one of n losses can be as large as all the others together.
    /// </summary>
    private static double? SumDigits(double value, ColumnSum sum, double repeatRate)
    {
        if (!IsNear(value, sum.Sum))
        {
            return null;
        }

        var (size, miss, unit) = (Math.Abs(value), Math.Abs(sum.Sum - value), LastDigit(value));
        if (sum.Terms < 2)
        {
            return miss <= unit / 2 ? 0 : null;
        }

        var termsRounding = sum.Terms >= ManyTerms ? 1e-3 * size : 0;
        if (
            miss > Math.Max(Math.Max(unit, termsRounding), Math.Min(unit, 1) * Math.Sqrt(sum.Terms))
        )
        {
            return null;
        }

        // A multiple of one fixed benefit has no digits of its own.
        var areEqual = sum.EffectiveTerms > sum.Terms * (1 - Precision);
        var width = Math.Max(Math.Max(unit, 2 * miss), areEqual ? size / sum.Terms : 0);

        // Round amounts that were indexed or converted have many digits but few values, so they add
        // up by chance. Their repeats show how few.
        var odds = Math.Min(size / width, (double)sum.Terms * sum.Terms / repeatRate);

        // A small table may show no repeat, so a short sum never counts for many digits.
        return Math.Min(Math.Log10(odds), sum.Terms + 0.5) + Math.Log10(sum.EffectiveTerms);
    }

    /// <summary>The digits of agreement beyond those that the column's numbers all share.</summary>
    private static double? MeanDigits(double value, ColumnSum sum, double repeatRate)
    {
        if (!IsNear(value, sum.Mean))
        {
            return null;
        }

        var unit = LastDigit(value);
        if (Math.Abs(sum.Mean - value) > 0.51 * unit)
        {
            return null;
        }

        var odds = Math.Min(
            Math.Min(sum.Deviation, Math.Abs(value)) / unit,
            sum.Count / repeatRate
        );
        return sum.Terms < 3 ? 0 : Math.Max(0, Math.Log10(odds));
    }

    /// <summary>
    /// What the last digit that is not 0 counts: 1000 for 66000, and 0.01 for 1.25.
    /// </summary>
    private static double LastDigit(double value)
    {
        var size = Math.Abs(value);
        var unit = Math.Pow(10, Math.Floor(Math.Log10(size)));
        while (
            unit > Precision * size
            && Math.Abs(size - unit * Math.Round(size / unit)) > 1e-13 * size
        )
        {
            unit /= 10;
        }

        return unit;
    }
}
