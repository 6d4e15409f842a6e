using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The data of a fit: each peril's ranks on the uniform scale, with identical rows merged. Perils
/// are sorted by name and rows by their values, so no result depends on the order of the file.
/// </summary>
internal sealed class Observations
{
    public Observations(
        IReadOnlyList<string> perils,
        IReadOnlyList<IntervalColumn> columns,
        RowWeights weights,
        Work work
    )
    {
        var byName = perils
            .Zip(columns)
            .OrderBy(peril => peril.First, StringComparer.Ordinal)
            .ToList();
        var merged = byName
            .Select(peril => peril.Second.Codes)
            .Aggregate((codes, next) => codes.ThenBy(next));
        var rows = merged.Representatives();
        Perils = perils;
        Names = [.. byName.Select(peril => peril.First)];
        Columns = work.Select(byName, peril => peril.Second.At(rows));
        RowCounts = merged.Frequencies();
        MergedRowOf = merged.OfRow;
        Weights = weights with { Values = merged.Totals(weights.Values) };
    }

    /// <summary>The perils' names, in the order that the caller gave.</summary>
    public IReadOnlyList<string> Perils { get; }

    /// <summary>The perils' names, sorted. <see cref="Columns"/> has the same order.</summary>
    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<IntervalColumn> Columns { get; }

    public RowWeights Weights { get; }

    /// <summary>How many rows of the data each merged row stands for.</summary>
    public IReadOnlyList<int> RowCounts { get; }

    /// <summary>
    /// The merged row of each row of the data. <see cref="Rank"/> lists the rows in ascending order
    /// of weight.
    /// </summary>
    public int[] MergedRowOf { get; }

    /// <summary>
    /// Ranks each column of amounts, under optional positive weights. NaN is an amount that was not
    /// observed.
    /// </summary>
    /// <param name="copies">Marks the rows of a resample that repeat another.</param>
    public static Observations Rank(
        IReadOnlyList<string> perils,
        IReadOnlyList<double[]> amounts,
        double[]? weights,
        Work work,
        bool[]? copies = null
    )
    {
        // Adding weights in ascending order makes every total the same to the bit, whatever the
        // order of the rows.
        var order = weights is null ? null : Codes.Of(weights).SortedRows();
        var rowWeights = order is null
            ? RowWeights.Equal(amounts[0].Length)
            : RowWeights.Of(weights!.At(order));
        copies = order is null ? copies : copies?.At(order);
        var columns = work.Select(amounts, column =>
            IntervalColumn
                .RankObserved(order is null ? column : column.At(order), rowWeights.Values, copies)
                .Compacted()
        );
        return new(perils, columns, rowWeights, work);
    }
}
