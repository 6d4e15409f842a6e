using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>An uploaded table. It never changes.</summary>
/// <param name="Id">What requests give as <c>datasetId</c>.</param>
/// <param name="Sha256">
/// The SHA-256 of the uploaded file; for a table made from claims, of its sources and settings.
/// </param>
/// <param name="Rows">The number of data rows.</param>
/// <param name="Columns">What each column holds.</param>
/// <param name="Read">How the file was read.</param>
/// <param name="Warnings">What to check before fitting.</param>
/// <param name="CreatedAt">When it was stored.</param>
/// <param name="CreatedBy">Who stored it.</param>
/// <param name="Claims">
/// What became of the claims, for a table made from a listing; otherwise null.
/// </param>
internal sealed record Dataset(
    string Id,
    string Sha256,
    int Rows,
    IReadOnlyList<DatasetColumn> Columns,
    FileFormat Read,
    IReadOnlyList<Warning> Warnings,
    DateTime CreatedAt,
    string CreatedBy,
    ClaimsReport? Claims
);

/// <summary>What a column holds.</summary>
/// <param name="Name">The header, without surrounding space.</param>
/// <param name="Type">A column is text if any cell is neither a number nor missing.</param>
/// <param name="Missing">The number of missing cells.</param>
/// <param name="Zeros">The number of zeros; null for text.</param>
/// <param name="Min">The smallest number; null if there is none.</param>
/// <param name="Max">The largest number; null if there is none.</param>
/// <param name="Mean">The mean of the cells that are not missing; null if there is none.</param>
/// <param name="Decimal">
/// The decimal mark that its numbers are read with; null for text that shows none.
/// </param>
internal sealed record DatasetColumn(
    string Name,
    ColumnType Type,
    int Missing,
    int? Zeros,
    double? Min,
    double? Max,
    double? Mean,
    DecimalMark? Decimal
);

internal enum ColumnType
{
    Number,
    Text,
}

/// <summary>How a file was read. What does not apply to its format is null.</summary>
/// <param name="Format">
/// csv, ruled-text, xlsx, xls, parquet or json; from-claims for a table made from two others.
/// </param>
/// <param name="Compression">gzip or zip, if the whole file was compressed.</param>
/// <param name="Encoding">The text encoding.</param>
/// <param name="Delimiter">What separates cells.</param>
/// <param name="Decimal">The decimal mark; null if the columns differ in it.</param>
/// <param name="Sheet">The workbook's sheet.</param>
/// <param name="HeaderRow">The row that names the columns, counting from 1; 0 if there is
/// none.</param>
/// <param name="TotalsRow">The last row that was left out as a total, if any.</param>
internal sealed record FileFormat(
    string Format,
    string? Compression = null,
    string? Encoding = null,
    string? Delimiter = null,
    DecimalMark? Decimal = null,
    string? Sheet = null,
    int? HeaderRow = null,
    int? TotalsRow = null
);
