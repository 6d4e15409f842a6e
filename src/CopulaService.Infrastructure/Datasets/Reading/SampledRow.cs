using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>One of a file's first rows: where its filled cells are, and what they hold.</summary>
/// <param name="Cells">The start of each of its first cells.</param>
internal sealed record SampledRow(
    int Number,
    string[] Cells,
    int Filled,
    int Start,
    int End,
    bool StartsWithText,
    bool HasOnlyNames
)
{
    private const int CellsKept = 200;
    private const int CharactersKept = 100;

    public static SampledRow Of(IRowReader row)
    {
        var cells = new string[Math.Min(row.CellCount, CellsKept)];
        var (filled, start, end, startsWithText, hasOnlyNames) = (0, 0, 0, false, true);
        for (var cell = 0; cell < row.CellCount; cell++)
        {
            var text = row[cell];
            if (cell < cells.Length)
            {
                cells[cell] = text[..Math.Min(text.Length, CharactersKept)].ToString();
            }

            if (!text.IsEmpty)
            {
                var isName = !NumberText.Parse(text).IsNumber && !Datasets.Cells.IsMissing(text);
                (start, startsWithText) = filled++ == 0 ? (cell, isName) : (start, startsWithText);
                (end, hasOnlyNames) = (cell + 1, hasOnlyNames && isName);
            }
        }

        return new(row.RowNumber, cells, filled, start, end, startsWithText, hasOnlyNames);
    }
}
