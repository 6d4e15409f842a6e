using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Http;

/// <summary>The query options of every list.</summary>
internal sealed record PageQuery(int? Limit, string? Cursor)
{
    public PageRequest ToRequest() => new(Limit ?? PageRequest.DefaultLimit, Cursor);
}
