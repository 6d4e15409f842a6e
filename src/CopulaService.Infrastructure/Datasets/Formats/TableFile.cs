using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// A file whose format is known. Its rows can be opened more than once, by one reader at a time.
/// </summary>
internal sealed record TableFile(
    FileFormat Format,
    Func<IRowReader> OpenRows,
    IReadOnlyList<Warning> Warnings
) : IDisposable
{
    /// <summary>
    /// Whether the file holds records under fixed names, and so has no titles or blank rows.
    /// </summary>
    public bool HasRecords => Format.Format is JsonRecords.Format or ParquetFile.Format;

    /// <summary>Whether each row spells out its empty cells.</summary>
    public bool IsRigid => Format.Delimiter is not null;

    /// <summary>The header's row, if the format marks it.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>A scratch file that the rows are read from.</summary>
    public IDisposable? Scratch { get; init; }

    public void Dispose() => Scratch?.Dispose();
}
