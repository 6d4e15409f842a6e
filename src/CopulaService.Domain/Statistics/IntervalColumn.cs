using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// A variable on the uniform scale. Each distinct value is known to lie in an interval, or is a point, whose ends are equal.
/// </summary>
internal sealed class IntervalColumn
{
    // Against its distance from 0 or 1, an interval this narrow changes a row's log-likelihood by about 1e-7 when taken as its
    // midpoint, while a difference of cdfs across it would be mostly rounding.
    private const double NarrowShare = 1e-3;

    public IntervalColumn(Codes codes, Probability[] lower, Probability[] upper)
    {
        (Codes, Lower, Upper) = (codes, lower, upper);
        for (var code = 0; code < lower.Length && lower != upper; code++)
        {
            if (lower[code] != upper[code] && upper[code] - lower[code] < NarrowShare * Math.Min(lower[code].Tail, upper[code].Tail))
            {
                lower[code] = upper[code] = Probability.Midpoint(lower[code], upper[code]);
            }
        }
    }

    public Codes Codes { get; }

    /// <summary>By code.</summary>
    public Probability[] Lower { get; }

    /// <summary>By code.</summary>
    public Probability[] Upper { get; }

    /// <summary>
    /// Ranks a column: a repeated value is [F(x−), F(x)] and any other is the point F(x), with F scaled by n/(n + 1).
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
            lower[code] = frequencies[code] == 1 ? upper[code] : code == 0 ? Probability.Zero : upper[code - 1];
            below = through;
        }

        return new(codes, lower, upper);
    }

    public bool IsPoint(int code) => Lower[code] == Upper[code];

    public IntervalColumn At(int[] rows) => new(Codes.At(rows), Lower, Upper);

    /// <summary>By code, the mean of a standard normal variable within the interval: (φ(a) − φ(b))/(Φ(b) − Φ(a)).</summary>
    public double[] NormalScores()
    {
        var (lower, upper) = (ProbabilityLanes.Allocate(Codes.Count), ProbabilityLanes.Allocate(Codes.Count));
        Lower.CopyTo(lower.Scalars());
        Upper.CopyTo(upper.Scalars());
        var scores = new Lanes[lower.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            var (z, width) = (StandardNormal.Quantile(lower[i]), upper[i] - lower[i]);
            scores[i] = Any(width > 0)
                ? Where(width > 0, (StandardNormal.Density(z) - StandardNormal.Density(StandardNormal.Quantile(upper[i]))) / width, z)
                : z;
        }

        return scores.Scalars()[..Codes.Count].ToArray();
    }
}
