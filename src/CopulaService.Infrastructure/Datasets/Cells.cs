using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>What the text of a cell means.</summary>
internal static class Cells
{
    public const int MaxLength = 32_767; // Excel's own limit
    private const int LongestMark = 4;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(
            ["", "NA", "N/A", "#N/A", "NULL", "NaN", @"\N", "-", "–", "—", "."],
            StringComparer.OrdinalIgnoreCase
        ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Excel's accounting format puts a currency mark beside its lone dash.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        (cell.Length <= LongestMark && MissingMarks.Contains(cell))
        || (
            cell is ['-', ..] or [.., '-']
            && CurrencyMarks.Take(ref cell) is not null
            && cell is "-"
        );

    public static ProblemException NotANumber(
        string column,
        ReadOnlySpan<char> cell,
        int row,
        string field
    ) =>
        ProblemException.Impossible(
            "not-a-number",
            field,
            $"The column '{column}' holds {UserText.Quote(cell)} in row {row}. "
                + "Give a number such as 1234.5, or leave the cell empty."
        );

    public static void RequireShort(ReadOnlySpan<char> cell, int row, int column)
    {
        if (cell.Length > MaxLength)
        {
            throw ProblemException.Impossible(
                "cell-too-long",
                null,
                $"The file's row {row} has more than {MaxLength} characters in column "
                    + $"{column + 1}. Look for an unclosed quote."
            );
        }
    }

    /// <summary>Typed formats can hold NUL, which ends a cell in storage.</summary>
    public static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> text, int row) =>
        text.Contains('\0')
            ? throw ProblemException.Impossible(
                "unsupported-encoding",
                null,
                $"The file's row {row} holds a NUL character. Remove it."
            )
            : text.Trim();
}
