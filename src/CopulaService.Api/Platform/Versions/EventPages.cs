using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Versions;

internal static class EventPages
{
    /// <summary>Every event that passes the filter, oldest first.</summary>
    /// <param name="after">The sequence number after which to start.</param>
    public static async Task<List<RegistryEvent>> ListAllEventsAsync(
        this IModelRegistry registry,
        EventFilter filter,
        long after,
        CancellationToken cancellation
    )
    {
        var events = new List<RegistryEvent>();
        for (var cursor = $"{after}"; cursor is not null; )
        {
            var page = await registry.ListEventsAsync(
                filter,
                new(PageRequest.MaxLimit, cursor),
                cancellation
            );
            events.AddRange(page.Items);
            cursor = page.Next;
        }

        return events;
    }
}
