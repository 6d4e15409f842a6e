using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Formats;

namespace CopulaService.Infrastructure.Datasets.Reading;

/// <summary>
/// Lines of prose under a table, which do not line up with its columns. If data follow one, it was
/// a broken row after all, and is refused.
/// </summary>
internal sealed class Footnotes
{
    private const int Most = 10;

    private ProblemException? _firstFault;
    private Sighting? _first;
    private int _count;

    public IEnumerable<Warning> Warnings =>
        _first is null
            ? []
            : [new("note-rows", $"The text under the table is left out, from {_first}.")];

    /// <summary>
    /// Whether the row is set aside. A faulty row that is no footnote is refused.
    /// </summary>
    /// <param name="fault">Why the row does not line up with the header, if it does not.</param>
    public bool Takes(IRowReader row, ProblemException? fault, bool isFirst)
    {
        _firstFault ??= fault;
        if (_firstFault is null)
        {
            return false;
        }

        if (fault is null || isFirst || ++_count > Most || !IsProse(row))
        {
            throw _firstFault;
        }

        _first ??= Sighting.Of(row[0], row.RowNumber);
        return true;
    }

    private static bool IsProse(IRowReader row) =>
        row.CellCount > 0
        && row[0].Contains(' ')
        && Enumerable.Range(0, row.CellCount).All(cell => !NumberText.Parse(row[cell]).IsNumber);
}
