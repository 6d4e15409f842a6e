namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>What a row's text says of it, whatever the language.</summary>
/// <param name="Oddity">
/// The rarest way in which it differs from most rows, such as having no key; or -1 if it does not.
/// </param>
/// <param name="Peers">The number of rows with that oddity, or else of all rows.</param>
/// <param name="HasKey">Whether it has a key, in a table whose rows mostly do.</param>
internal readonly record struct RowShape(int Oddity, int Peers, bool HasKey)
{
    public bool IsOdd => Oddity >= 0;

    /// <summary>Whether it is like the other rows, and has a key as they do.</summary>
    public bool IsKeyed => HasKey && !IsOdd;

    /// <summary>What the shape adds to the evidence of being a total, in powers of ten.</summary>
    public double Weight =>
        IsOdd ? 2
        : HasKey ? -2
        : 0;
}

/// <summary>
/// Compares rows with the rest of their table. An oddity is a column, and a kind of cell that under
/// half of its rows have there.
/// </summary>
internal sealed class RowShapes
{
    // Labels and keys are at the left of a table.
    private const int ColumnsCompared = 12;

    private readonly RowLog _log;
    private readonly int[] _columns;

    public RowShapes(RowLog log)
    {
        _log = log;

        // A gap among amounts is ordinary, unless it is in the first column, which may be a key.
        _columns =
        [
            .. Enumerable
                .Range(0, log.Columns)
                .Where(column =>
                    log.Count(column, CellKind.Key)
                        + log.Count(column, CellKind.Words)
                        + (column == 0 ? log.Count(0, CellKind.Missing) : 0)
                    > 0
                )
                .Take(ColumnsCompared),
        ];
    }

    public RowShape Of(LoggedRow row)
    {
        var (oddity, peers, hasKey) = (-1, _log.Rows, false);
        foreach (var column in _columns)
        {
            if (row.Kinds[column] is >= CellKind.Missing and var kind)
            {
                var count = _log.Count(column, kind);
                if (2 * count >= _log.Rows)
                {
                    hasKey |= kind == CellKind.Key;
                }
                else if (count < peers)
                {
                    (oddity, peers) = (column * RowLog.KindCount + (int)kind, count);
                }
            }
        }

        return new(oddity, peers, hasKey);
    }
}
