using System.Runtime.Intrinsics;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// A variable on the uniform scale. Each distinct value is known to lie in an interval, or is a
/// point, whose ends are equal.
/// </summary>
internal sealed class IntervalColumn
{
    // Against its distance from 0 or 1, an interval this narrow changes a row's log-likelihood by
    // about 1e-7 when taken as its midpoint, while a difference of cdfs across it would be mostly
    // rounding.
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

    /// <summary>By code.</summary>
    public Probability[] Lower { get; }

    /// <summary>
    /// By code. It may stop short, to save memory: the codes beyond it are points.
    /// </summary>
    public Probability[] Upper { get; }

    public bool HasIntervals => Enumerable.Range(0, Upper.Length).Any(code => !IsPoint(code));

    /// <summary>
    /// Ranks a column: a repeated value is [F(x−), F(x)] and any other is the point F(x), with F
    /// scaled by n/(n + 1).
    /// </summary>
    /// <param name="weights">Each row's share of F, with mean 1.</param>
    public static IntervalColumn Rank(Codes codes, ReadOnlySpan<double> weights)
    {
        var frequencies = codes.Frequencies();
        var totals = codes.Totals(weights);
        var (lower, upper) = (new Probability[codes.Count], new Probability[codes.Count]);
        var scale = codes.OfRow.Length + 1.0;
        var below = 0.0;
        for (var code = 0; code < codes.Count; code++)
        {
            var through = below + totals[code];
            upper[code] = Probability.Of(through / scale, (scale - through) / scale);
            lower[code] =
                frequencies[code] == 1 ? upper[code]
                : code == 0 ? Probability.Zero
                : upper[code - 1];
            below = through;
        }

        return new(codes, lower, upper);
    }

    /// <summary>
    /// Ranks the values that are numbers among themselves. Any other is the whole interval [0, 1].
    /// </summary>
    public static IntervalColumn RankObserved(double[] values, double[] weights)
    {
        if (!values.Any(double.IsNaN))
        {
            return Rank(Codes.Of(values), weights);
        }

        int[] rows =
        [
            .. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row])),
        ];
        var observed = Rank(
            Codes.Of(Array.ConvertAll(rows, row => values[row])),
            RowWeights.Of(Array.ConvertAll(rows, row => weights[row])).Values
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
    /// The same column with its intervals numbered first, so that points keep no upper end. Codes
    /// no longer rank.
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

    /// <summary>By code, the mean of a standard normal variable within the interval.</summary>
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
