using System.Runtime.Intrinsics;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// A column of pseudo-observations: values carried onto (0, 1) by their cdf. A tied value, such as
/// a zero loss, is known only to lie in an interval. Any other value is a point, which is stored as
/// an interval with equal ends.
/// </summary>
internal sealed class IntervalColumn
{
    // An interval is replaced by its midpoint if its width is less than this share of its distance
    // from 0 or 1. That changes a row's log-likelihood by about 1e-7, whereas a difference of cdfs
    // across so narrow an interval would be mostly rounding error.
    private const double NarrowShare = 1e-3;

    public IntervalColumn(Codes codes, Probability[] lower, Probability[] upper)
    {
        (Codes, Lower, Upper) = (codes, lower, upper);
        for (var code = 0; code < upper.Length; code++)
        {
            if (
                lower[code] != upper[code]
                && upper[code] - lower[code]
                    < NarrowShare * Math.Min(lower[code].Tail, upper[code].Tail)
            )
            {
                lower[code] = upper[code] = Probability.Midpoint(lower[code], upper[code]);
            }
        }
    }

    public Codes Codes { get; }

    /// <summary>The lower end of each code's interval.</summary>
    public Probability[] Lower { get; }

    /// <summary>
    /// The upper end of each code's interval. To save memory the array may be shorter than
    /// <see cref="Lower"/>, and the codes past its end are points.
    /// </summary>
    public Probability[] Upper { get; }

    public bool HasIntervals => Enumerable.Range(0, Upper.Length).Any(code => !IsPoint(code));

    /// <summary>
    /// Ranks a column. A repeated value becomes the interval [F(x−), F(x)], and any other becomes
    /// the point F(x). F is the empirical cdf times n/(n + 1).
    /// </summary>
    /// <param name="weights">The weight of each row in F. The weights have mean 1.</param>
    /// <param name="copies">
    /// Marks the rows of a resample that repeat another. A value that only they repeat stays a
    /// point, at the mean of its ranks.
    /// </param>
    public static IntervalColumn Rank(
        Codes codes,
        ReadOnlySpan<double> weights,
        bool[]? copies = null
    )
    {
        var frequencies = codes.Frequencies();
        var originals = copies is null ? frequencies : codes.FrequenciesWithout(copies);
        var totals = codes.Totals(weights);
        var (lower, upper) = (new Probability[codes.Count], new Probability[codes.Count]);
        var scale = codes.OfRow.Length + 1.0;
        var below = 0.0;
        for (var code = 0; code < codes.Count; code++)
        {
            var through = below + totals[code];
            if (originals[code] == 1)
            {
                var middle =
                    through - totals[code] * (frequencies[code] - 1) / (2 * frequencies[code]);
                lower[code] = upper[code] = ShareOf(middle);
            }
            else
            {
                (lower[code], upper[code]) = (
                    code == 0 ? Probability.Zero : ShareOf(below),
                    ShareOf(through)
                );
            }

            below = through;
        }

        return new(codes, lower, upper);

        Probability ShareOf(double weight) =>
            Probability.Of(weight / scale, (scale - weight) / scale);
    }

    /// <summary>
    /// Ranks a column that may have missing values (NaN). The observed values are ranked among
    /// themselves, and a missing one becomes the whole interval [0, 1].
    /// </summary>
    public static IntervalColumn RankObserved(double[] values, double[] weights, bool[]? copies)
    {
        if (!values.Any(double.IsNaN))
        {
            return Rank(Codes.Of(values), weights, copies);
        }

        int[] rows =
        [
            .. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row])),
        ];
        var observed = Rank(
            Codes.Of(Array.ConvertAll(rows, row => values[row])),
            RowWeights.Of(Array.ConvertAll(rows, row => weights[row])).Values,
            copies?.At(rows)
        );
        var codes = new int[values.Length];
        Array.Fill(codes, observed.Codes.Count);
        foreach (var (row, code) in rows.Zip(observed.Codes.OfRow))
        {
            codes[row] = code;
        }

        return new(
            new(codes, observed.Codes.Count + 1),
            [.. observed.Lower, Probability.Zero],
            [.. observed.Upper, Probability.One]
        );
    }

    public Probability UpperOf(int code) => code < Upper.Length ? Upper[code] : Lower[code];

    public bool IsPoint(int code) => code >= Upper.Length || Lower[code] == Upper[code];

    public IntervalColumn At(int[] rows) => new(Codes.At(rows), Lower, Upper);

    /// <summary>Some of the rows, without the codes that they do not use.</summary>
    public IntervalColumn Subset(int[] rows)
    {
        var codes = Codes.At(rows);
        var frequencies = codes.Frequencies();
        int[] used = [.. Enumerable.Range(0, Codes.Count).Where(code => frequencies[code] > 0)];
        var places = new int[Codes.Count];
        foreach (var (place, code) in used.Index())
        {
            places[code] = place;
        }

        return new(
            codes.Renumbered(places) with
            {
                Count = used.Length,
            },
            Array.ConvertAll(used, code => Lower[code]),
            [.. used.TakeWhile(code => code < Upper.Length).Select(code => Upper[code])]
        );
    }

    /// <summary>
    /// Renumbers the codes so that the intervals come first, and the points need no stored upper
    /// end. The new codes are not in order of value.
    /// </summary>
    public IntervalColumn Compacted()
    {
        var intervals = 0;
        for (var code = 0; code < Upper.Length; code++)
        {
            intervals += IsPoint(code) ? 0 : 1;
        }

        if (intervals == 0)
        {
            return new(Codes, Lower, []);
        }

        var (lower, upper, places) = (
            new Probability[Codes.Count],
            new Probability[intervals],
            new int[Codes.Count]
        );
        for (int code = 0, nextInterval = 0, nextPoint = intervals; code < Codes.Count; code++)
        {
            var place = places[code] = IsPoint(code) ? nextPoint++ : nextInterval++;
            lower[place] = Lower[code];
            if (place < intervals)
            {
                upper[place] = Upper[code];
            }
        }

        return new(Codes.Renumbered(places), lower, upper);
    }

    /// <summary>
    /// For each code, the mean of a standard normal variable Z given that Φ(Z) lies in its
    /// interval.
    /// </summary>
    public float[] NormalScores()
    {
        var scores = new float[VectorsFor(Codes.Count) * Width];
        Span<ProbabilityLanes> ends = stackalloc ProbabilityLanes[2];
        var cells = ends.Scalars();
        for (var start = 0; start < scores.Length; start += Width)
        {
            for (var lane = 0; lane < Width; lane++)
            {
                var code = Math.Min(start + lane, Codes.Count - 1);
                (cells[lane], cells[Width + lane]) = (Lower[code], UpperOf(code));
            }

            var mean = StandardNormal.MeanBetween(ends[0], ends[1]);
            Vector256.Narrow(mean.GetLower(), mean.GetUpper()).CopyTo(scores, start);
        }

        return scores;
    }
}
