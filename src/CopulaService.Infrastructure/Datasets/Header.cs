using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>The rules for column names.</summary>
internal static class Header
{
    /// <summary>R and pandas leave the name of their first column empty.</summary>
    public const string RowNames = "(row names)";

    private const int MaxNameLength = 200;

    /// <summary>Requests may spell a column in any case, so a file may not tell two columns apart by case alone.</summary>
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    /// <summary>The names of the columns, without the unnamed ones that spreadsheets leave at the end.</summary>
    public static string[] Names(string[] cells, int row)
    {
        var names = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
        if (names[0].Length == 0)
        {
            names[0] = RowNames;
        }

        if (names.All(name => Cells.TryNumber(name, out _)))
        {
            throw Invalid(row, "holds only numbers. Put a row of column names above the data.");
        }

        var seen = new Dictionary<string, int>(Comparer);
        foreach (var (index, name) in names.Index())
        {
            if (name.Length is 0 or > MaxNameLength)
            {
                throw Invalid(row,
                    $"does not give column {index + 1} a name of 1 to {MaxNameLength} characters. Name or remove that column.");
            }

            if (!seen.TryAdd(name, index))
            {
                throw ProblemException.Impossible("duplicate-column", null,
                    $"Columns {seen[name] + 1} and {index + 1} are both named {UserText.Quote(name)}. Give each column its own name.");
            }
        }

        return names;
    }

    private static ProblemException Invalid(int row, string fault) =>
        ProblemException.Impossible("invalid-header", null, $"The header, row {row}, {fault}");
}
