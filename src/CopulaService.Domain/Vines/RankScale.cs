using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The part of one peril's ranks that is estimated from the data. Usually that is all of it. But if
/// a row's chance q of a claim is given, its rank is 1 − q + q·G, and only G, the rank among the
/// claims, is estimated.
/// </summary>
internal sealed class RankScale
{
    private readonly Observations _data;
    private readonly IntervalColumn _column;
    private readonly double[]? _chances;

    /// <param name="givenChances">One for each row before merging; null if none is given.</param>
    public RankScale(Observations data, int peril, double[]? givenChances)
    {
        (_data, _column) = (data, data.Columns[peril]);
        if (givenChances is not null)
        {
            _chances = new double[data.RowCounts.Count];
            foreach (var (merged, chance) in data.MergedRowOf.Zip(givenChances))
            {
                _chances[merged] = Math.Max(_chances[merged], chance);
            }
        }
    }

    /// <summary>A merged row's rank, and a slope in that rank, on the estimated scale.</summary>
    public (double Rank, double Slope) Convert(int row, Probability rank, double slope) =>
        (Estimated(row, rank), slope * (_chances?[row] ?? 1));

    /// <summary>Adds each merged row's effect through this peril's ranks.</summary>
    public void AddEffects(RankSlopes slopes, double[] effects)
    {
        var ranked = Enumerable.Range(0, effects.Length).Where(IsRanked);
        var total = ranked.Sum(row => _data.Weights.Values[row]);
        foreach (var row in ranked)
        {
            var (lower, upper) = IntervalOf(row);
            effects[row] += slopes.EffectOf(Estimated(row, lower), Estimated(row, upper)) / total;
        }
    }

    // A cell that was not observed is the whole of [0, 1], and a zero reaches only to G = 0.
    private bool IsRanked(int row) =>
        IntervalOf(row) is var (lower, upper)
        && !(lower.IsEnd && upper.IsEnd)
        && (_chances is null || Estimated(row, upper) > 1e-9);

    private double Estimated(int row, Probability rank) =>
        _chances is null ? rank.Value : Math.Max(1 - rank.Complement / _chances[row], 0);

    private (Probability Lower, Probability Upper) IntervalOf(int row)
    {
        var code = _column.Codes.OfRow[row];
        return (_column.Lower[code], _column.UpperOf(code));
    }
}
