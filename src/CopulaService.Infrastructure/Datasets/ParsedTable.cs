using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Infrastructure.Datasets;

/// <summary>A table that is checked and ready to store. Its cells wait on disk.</summary>
internal sealed record ParsedTable(
    int Rows,
    IReadOnlyList<DatasetColumn> Columns,
    FileFormat Format,
    IReadOnlyList<Warning> Warnings,
    ColumnChunks Chunks,
    ClaimsReport? Claims = null
) : IDisposable
{
    public void Dispose() => Chunks.Dispose();
}
