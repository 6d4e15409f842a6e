using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>Chooses which of a workbook's sheets to read.</summary>
internal static class Sheets
{
    private const int RowsSampled = 1000;

    private enum Content
    {
        Nothing,
        Text,
        Numbers,
    }

    /// <summary>
    /// The wanted sheet, or else the only one with data. A sheet of notes, with no number in it,
    /// does not compete with a sheet that has numbers.
    /// </summary>
    public static string Choose(
        List<string> names,
        string? wanted,
        Func<string, IEnumerable<TypedCell[]>> rowsOf
    )
    {
        if (wanted is not null)
        {
            return Named(names, wanted);
        }

        if (names is [var only])
        {
            return only;
        }

        var fullest = names.GroupBy(name => ContentOf(rowsOf(name))).MaxBy(sheets => sheets.Key)!;
        return fullest.Key == Content.Nothing || fullest.Count() == 1
            ? fullest.First()
            : throw ProblemException.Impossible(
                "ambiguous-sheet",
                "sheet",
                $"Several sheets hold data: {List(fullest)}. "
                    + "Name the one to read with the option sheet."
            );
    }

    private static string Named(List<string> names, string wanted) =>
        names.Find(name => name == wanted)
        ?? names.Find(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw ProblemException.Impossible(
            "unknown-sheet",
            "sheet",
            $"The workbook has no sheet {UserText.Quote(wanted)}. Its sheets are {List(names)}."
        );

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => UserText.Quote(name)));

    private static Content ContentOf(IEnumerable<TypedCell[]> rows) =>
        rows.Take(RowsSampled).SelectMany(row => row).Select(ContentOf).DefaultIfEmpty().Max();

    private static Content ContentOf(TypedCell cell) =>
        cell.Text.AsSpan().Trim() is not { IsEmpty: false } text ? Content.Nothing
        : NumberText.Parse(text).IsNumber ? Content.Numbers
        : Content.Text;
}
