using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// Finds the header under the titles and export details that reports put above a table.
/// </summary>
internal static class TitleRows
{
    private const int RowsSampled = 100;

    /// <summary>
    /// The first wide row, if it holds only names and each row above it is narrow and starts with
    /// text. Otherwise null, for the first row that is not blank: the rows that do not line up with
    /// it are then refused, so a doubt never costs data.
    /// </summary>
    public static int? HeaderRow(TableFile file)
    {
        var rows = new List<Shape>();
        using (var reader = file.OpenRows())
        {
            while (reader.RowNumber < RowsSampled && reader.MoveNext())
            {
                if (Shape.Of(reader) is { Filled: > 0 } shape)
                {
                    rows.Add(shape);
                }
            }
        }

        if (rows.Count == 0)
        {
            return null;
        }

        var (widest, end) = (rows.Max(row => row.Filled), rows.Max(row => row.End));
        var titles = rows.TakeWhile(IsTitle).Count();
        return titles > 0 && titles < rows.Count - 1 && rows[titles].HasOnlyNames
            ? rows[titles].Number
            : null;

        // A header that lacks only the name of R's first column is narrow in a small table, but
        // reaches its right edge.
        bool IsTitle(Shape row) =>
            row.StartsWithText
            && row.Filled < widest
            && row.Filled <= Math.Max(2, widest / 2)
            && !(row.Filled == widest - 1 && row.End == end && row.Start == end - row.Filled);
    }

    /// <summary>Where a row's filled cells start and end, and what they hold.</summary>
    private sealed record Shape(
        int Number,
        int Filled,
        int Start,
        int End,
        bool StartsWithText,
        bool HasOnlyNames
    )
    {
        public static Shape Of(IRowReader row)
        {
            var (filled, start, end, startsWithText, hasOnlyNames) = (0, 0, 0, false, true);
            for (var cell = 0; cell < row.CellCount; cell++)
            {
                if (row[cell] is { IsEmpty: false } text)
                {
                    var isName = !NumberText.Parse(text).IsNumber && !Cells.IsMissing(text);
                    (start, startsWithText) =
                        filled++ == 0 ? (cell, isName) : (start, startsWithText);
                    (end, hasOnlyNames) = (cell + 1, hasOnlyNames && isName);
                }
            }

            return new(row.RowNumber, filled, start, end, startsWithText, hasOnlyNames);
        }
    }
}
