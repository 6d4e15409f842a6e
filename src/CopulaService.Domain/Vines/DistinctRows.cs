using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Merges the observations that agree on a subset of the perils. The merged rows are ordered by
/// their values, not by their place in the file, so a row's number is a stable key for its random
/// points.
/// </summary>
internal sealed class DistinctRows
{
    private readonly Observations _data;
    private readonly int[] _perils;
    private readonly int[] _representatives;

    /// <param name="rows">The observations to merge.</param>
    public DistinctRows(Observations data, PerilSet perils, int[] rows)
    {
        var merged = new Codes(new int[rows.Length], Math.Min(rows.Length, 1));
        foreach (var peril in perils.Members)
        {
            merged = merged.AllDistinct
                ? merged
                : merged.ThenBy(data.Columns[peril].Codes.At(rows));
        }

        (_data, _perils) = (data, [.. perils.Members]);
        _representatives = Array.ConvertAll(merged.Representatives(), i => rows[i]);
        Weights = merged.Totals(Array.ConvertAll(rows, row => data.Weights.Values[row]));
        OfObservation = merged.OfRow;
    }

    public int Count => _representatives.Length;

    public double[] Weights { get; }

    /// <summary>For each observation, the number of the merged row that holds it.</summary>
    public int[] OfObservation { get; }

    /// <summary>Whether every peril of the row has an exact rank, and none an interval.</summary>
    public bool IsPoint(int row)
    {
        foreach (var peril in _perils)
        {
            if (!IntervalOf(row, peril).IsPoint)
            {
                return false;
            }
        }

        return true;
    }

    public Restriction IntervalOf(int row, int peril)
    {
        var column = _data.Columns[peril];
        var code = column.Codes.OfRow[_representatives[row]];
        return new(column.Lower[code], column.UpperOf(code));
    }
}
