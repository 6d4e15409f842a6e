using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// Finds the header, under the titles and export details that reports put above a table.
/// </summary>
internal static class HeaderSearch
{
    private const int RowsSampled = 100;

    /// <summary>
    /// The first wide row, if it holds only names and each row above it is narrow and starts with
    /// text. Otherwise null, which means the first row that is not blank. Rows that do not line up
    /// with that one are then refused, so a doubt never costs data.
    /// </summary>
    public static int? Find(TableFile file)
    {
        var rows = new List<SampledRow>();
        using (var reader = file.OpenRows())
        {
            while (reader.RowNumber < RowsSampled && reader.MoveNext())
            {
                if (SampledRow.Of(reader) is { Filled: > 0 } row)
                {
                    rows.Add(row);
                }
            }
        }

        if (rows.Count < 2)
        {
            return null;
        }

        var (widest, end) = (rows.Max(row => row.Filled), rows.Max(row => row.End));
        var titles = rows.TakeWhile(IsTitle).Count();
        if (titles > 0 && titles < rows.Count - 1 && rows[titles].HasOnlyNames)
        {
            return rows[titles].Number;
        }

        return LooksLikeData(rows[0], rows[1..])
            ? throw ProblemException.Impossible(
                "invalid-header",
                null,
                $"The first row, row {rows[0].Number}, looks like data and not like column names. "
                    + Advice(rows[0].Number)
            )
            : null;

        // A header that lacks only the name of R's first column is narrow in a small table, but
        // reaches its right edge.
        bool IsTitle(SampledRow row) =>
            row.StartsWithText
            && row.Filled < widest
            && row.Filled <= Math.Max(2, widest / 2)
            && !(row.Filled == widest - 1 && row.End == end && row.Start == end - row.Filled);
    }

    public static string Advice(int row) =>
        "Put a row of names above the data, or upload with header=none to call the columns "
        + $"column1, column2 and so on. If it is the header, upload with headerRow={row}.";

    /// <summary>
    /// True if some cell of the first row is like the cells below it, and none is plainly a name.
    /// A name is text over numbers, or a word over keys such as P1001. A row of numbers alone is
    /// left to <see cref="Header"/>.
    /// </summary>
    private static bool LooksLikeData(SampledRow first, List<SampledRow> below)
    {
        var (numbers, hasText, hasKey, hasNameOverKeys) = (new List<double>(), false, false, false);
        foreach (
            var (index, cell) in first.Cells.Index().Where(cell => !Cells.IsMissing(cell.Item))
        )
        {
            var column = below
                .Select(row => row.Cells.ElementAtOrDefault(index) ?? "")
                .Where(text => !Cells.IsMissing(text))
                .ToList();
            if (NumberText.Parse(cell) is { IsNumber: true } number)
            {
                numbers.Add(number.WithPoint);
                continue;
            }

            if (Mostly(column, text => NumberText.Parse(text).IsNumber))
            {
                return false;
            }

            hasText = true;
            hasKey |=
                HasDigit(cell)
                && column.Exists(text => HasDigit(text) && Pattern(text) == Pattern(cell));
            hasNameOverKeys |= !HasDigit(cell) && Mostly(column, HasDigit);
        }

        return hasNameOverKeys
            ? numbers.Exists(IsAmount)
            : hasKey || (hasText && !AreLabels(numbers));
    }

    /// <summary>Columns may be named by years, or numbered in steps: 1, 2, 3.</summary>
    private static bool AreLabels(List<double> numbers) =>
        numbers.TrueForAll(number => double.IsInteger(number) && number is >= 1900 and <= 2100)
        || (
            numbers.Count > 1
            && double.IsInteger(numbers[0])
            && numbers.Index().All(number => number.Item == numbers[0] + number.Index)
        );

    // Levels such as 0.995 can name columns, but 1840.25 does not.
    private static bool IsAmount(double number) => !double.IsInteger(number) && !(number < 100);

    private static bool Mostly(List<string> column, Func<string, bool> test) =>
        2 * column.Count(test) > column.Count;

    private static bool HasDigit(string text) => text.AsSpan().ContainsAnyInRange('0', '9');

    /// <summary>The same for P1001 and P17, or for any two dates.</summary>
    private static string Pattern(string text) =>
        string.Concat(text.Where(character => !char.IsAsciiDigit(character)));
}
