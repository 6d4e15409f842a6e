using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>An uploaded table. It never changes.</summary>
/// <param name="Id">What requests give as <c>datasetId</c>.</param>
/// <param name="Sha256">The SHA-256 of the uploaded file.</param>
/// <param name="Rows">The number of data rows.</param>
/// <param name="Columns">What each column holds.</param>
/// <param name="Read">How the file was read.</param>
/// <param name="Warnings">What to check before fitting.</param>
/// <param name="CreatedAt">When it was stored.</param>
/// <param name="CreatedBy">Who stored it.</param>
internal sealed record Dataset(
    string Id,
    string Sha256,
    int Rows,
    IReadOnlyList<DatasetColumn> Columns,
    FileFormat Read,
    IReadOnlyList<Warning> Warnings,
    DateTime CreatedAt,
    string CreatedBy);

/// <summary>What a column holds.</summary>
/// <param name="Name">The header, without surrounding space.</param>
/// <param name="Type">A column is text if any cell is neither a number nor missing.</param>
/// <param name="Missing">The number of missing cells.</param>
/// <param name="Zeros">The number of zeros; null for text.</param>
/// <param name="Min">The smallest number; null if there is none.</param>
/// <param name="Max">The largest number; null if there is none.</param>
/// <param name="Mean">The mean of the cells that are not missing; null if there is none.</param>
internal sealed record DatasetColumn(string Name, ColumnType Type, int Missing, int? Zeros, double? Min, double? Max, double? Mean);

internal enum ColumnType
{
    Number,
    Text,
}

/// <summary>How a file was read.</summary>
/// <param name="Format">The kind of file.</param>
/// <param name="Encoding">The text encoding.</param>
/// <param name="Delimiter">What separates cells.</param>
/// <param name="HeaderRow">The row that names the columns, counting from 1.</param>
internal sealed record FileFormat(string Format, string Encoding, string Delimiter, int HeaderRow);
