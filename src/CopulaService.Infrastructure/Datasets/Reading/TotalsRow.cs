using System.Buffers;
using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Reading;

internal enum TotalLabel
{
    None,

    /// <summary>Such as "Total loss", which may be a kind of claim.</summary>
    Possible,

    /// <summary>Such as "Total", or Excel's "North Total".</summary>
    Plain,
}

/// <summary>
/// Tells a row of totals from data. Fitted as a loss, a total would be the largest in the book.
/// </summary>
internal static class TotalsRow
{
    // A loss seldom equals the sum of this many others by chance.
    private const int ManyTerms = 5;

    private static readonly string[] Words =
    [
        "total",
        "totals",
        "subtotal",
        "sub-total",
        "sum",
        "summe",
        "gesamt",
        "totaal",
        "totale",
    ];
    private static readonly SearchValues<string> AnyWord = SearchValues.Create(
        Words,
        StringComparison.OrdinalIgnoreCase
    );

    public static TotalLabel LabelOf(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAny(AnyWord))
        {
            return TotalLabel.None;
        }

        var label = cell.TrimEnd(":. ").ToString();
        return Words.Contains(label, Header.Comparer)
            || label.EndsWith(" total", StringComparison.OrdinalIgnoreCase)
                ? TotalLabel.Plain
            : label.Contains("total", StringComparison.OrdinalIgnoreCase) ? TotalLabel.Possible
            : TotalLabel.None;
    }

    /// <summary>
    /// Whether the last row is certainly a total. One that may be is refused, and so is a total
    /// further up.
    /// </summary>
    public static bool IsLast(ColumnStatistics[] columns, DecimalMark?[] marks, int lastRow)
    {
        if (InnerTotal(columns) is { } inner)
        {
            throw Uncertain(
                $"{inner} Remove such rows, or upload with totalsRow=keep if every row is data."
            );
        }

        var feet = columns
            .Select((column, index) => column.Foot(marks[index]))
            .Where(foot => foot is not null)
            .Select(foot => foot!.Value)
            .Select(foot => (foot.Terms, Matches: Matches(foot.Last, foot.Sum, foot.Terms)))
            .ToList();

        // A cell that merely repeats the only other number in its column shows nothing.
        var sums = feet.Count(foot => foot.Matches && foot.Terms >= 2);
        var longSums = feet.Count(foot => foot.Matches && foot.Terms >= ManyTerms);
        var allMatch = feet.All(foot => foot.Matches);
        var label = columns.Max(column => column.LastLabel);
        if (
            (label == TotalLabel.Plain && sums > 0)
            || (label == TotalLabel.Possible && longSums > 0)
            || (allMatch && longSums >= 2)
        )
        {
            return true;
        }

        var doubt =
            longSums > 0 || (sums >= 2 && allMatch) || (label == TotalLabel.Possible && sums > 0)
                ? "holds the sum of the rows above it"
            : label == TotalLabel.Plain
                ? "is labelled as a total, though it is not plainly the sum of the rows above it"
            : null;
        return doubt is null
            ? false
            : throw Uncertain(
                $"The file's last row, row {lastRow}, {doubt}. "
                    + "Upload with totalsRow=drop to leave it out, or totalsRow=keep if it is data."
            );
    }

    /// <summary>
    /// A sentence on the first row above the last that is labelled as a total, if there is one.
    /// </summary>
    public static string? InnerTotal(ColumnStatistics[] columns) =>
        Array.Find(columns, column => column.InnerTotal is not null) is { } found
            ? $"The column '{found.Name}' holds {found.InnerTotal}, which looks like a total among "
                + "the data."
            : null;

    /// <summary>
    /// Allows for rounding to the penny, or for a long sum of amounts that were rounded for
    /// display.
    /// </summary>
    private static bool Matches(double last, double sum, int terms) =>
        last == 0
            ? terms == 0
            : Math.Abs(sum - last)
                <= (
                    terms >= ManyTerms
                        ? 1e-3 * Math.Abs(last)
                        : Math.Min(0.01, 1e-4 * Math.Abs(last))
                );

    private static ProblemException Uncertain(string reason) =>
        ProblemException.Impossible("totals-row", "totalsRow", reason);
}
