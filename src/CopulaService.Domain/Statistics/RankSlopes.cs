namespace CopulaService.Domain.Statistics;

/// <summary>
/// The slopes of some total in the ranks of one column, from which follows how a further row would
/// change that total. A row at the rank u moves the empirical cdf at c by (1[u ≤ c] − c)/n.
/// </summary>
internal sealed class RankSlopes
{
    private readonly double[] _ranks;

    // At index i: the sum of the slopes from i on, and the sum of slope × rank before i.
    private readonly double[] _slopesAbove;
    private readonly double[] _momentsBelow;

    public RankSlopes(IEnumerable<(double Rank, double Slope)> slopes)
    {
        var byRank = slopes
            .AggregateBy(at => at.Rank, 0.0, (sum, at) => sum + at.Slope)
            .OrderBy(at => at.Key)
            .ToArray();
        _ranks = Array.ConvertAll(byRank, at => at.Key);
        (_slopesAbove, _momentsBelow) = (
            new double[byRank.Length + 1],
            new double[byRank.Length + 1]
        );
        for (int up = 0, down = byRank.Length - 1; down >= 0; up++, down--)
        {
            _slopesAbove[down] = _slopesAbove[down + 1] + byRank[down].Value;
            _momentsBelow[up + 1] = _momentsBelow[up] + byRank[up].Value * byRank[up].Key;
        }
    }

    /// <summary>
    /// Σ slope × (P(u ≤ c) − c), for a rank u that is spread evenly between these ends.
    /// </summary>
    public double EffectOf(double lower, double upper)
    {
        var above =
            upper - lower > 1e-9
                ? (Integral(upper) - Integral(lower)) / (upper - lower)
                : _slopesAbove[FirstFrom(lower)];
        return above - _momentsBelow[^1];
    }

    // Σ slope × min(c, u), which is the integral up to u of the slopes above.
    private double Integral(double rank) =>
        FirstFrom(rank) is var i ? _momentsBelow[i] + rank * _slopesAbove[i] : 0;

    private int FirstFrom(double rank) =>
        Array.BinarySearch(_ranks, rank) is var i && i >= 0 ? i : ~i;
}
