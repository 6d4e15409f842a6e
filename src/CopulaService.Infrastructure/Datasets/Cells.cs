using System.Globalization;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>What the text of a cell means.</summary>
internal static class Cells
{
    // No thousands separators: 1,234 is a thousand to some users and one and a bit to others.
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(["", "NA", "N/A", "#N/A", "NULL", "NaN", "-", "."], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> cell) => MissingMarks.Contains(cell);

    public static ProblemException NotANumber(string column, ReadOnlySpan<char> cell, int row, string field) => ProblemException.Impossible(
        "not-a-number",
        field,
        $"The column '{column}' holds {UserText.Quote(cell)} in row {row}. "
        + "Give plain numbers such as 1234.5, with no currency sign or thousands separator.");

    public static bool TryNumber(ReadOnlySpan<char> cell, out double number)
    {
        // Most loss cells are a bare zero.
        number = 0;
        if (cell is not "0" && !(double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out number) && double.IsFinite(number)))
        {
            return false;
        }

        // Adding zero turns a negative zero, which rounding leaves in some exports, into an ordinary one.
        number += 0.0;
        return true;
    }
}
