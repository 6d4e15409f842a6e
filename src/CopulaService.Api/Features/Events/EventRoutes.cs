using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Events;

internal static class EventRoutes
{
    private static readonly string Types = string.Join(", ", RegistryEvent.Types);

    public static void MapEvents(this IEndpointRouteBuilder routes)
    {
        var events = routes
            .MapGroup("/v1")
            .WithTags("History")
            .WithParameter("type", $"Only one type of event: {Types}.");
        events
            .MapGet("/events", ListAsync)
            .WithName("ListEvents")
            .WithSummary("List every change, oldest first")
            .WithDescription(
                "To follow changes as a feed, pass the last `sequence` seen as `cursor`. "
                    + "No event is missed."
            )
            .WithParameter("model", "Only this model's events.");
        events
            .MapGet(
                "/events/verification",
                (IModelRegistry registry, CancellationToken cancellation) =>
                    registry.VerifyAsync(cancellation)
            )
            .WithName("VerifyEvents")
            .WithSummary("Check that the history, versions and aliases are as they were written")
            .WithDescription(
                "Keep `hash` outside the database: it is the only defence against a rewrite of the "
                    + "whole chain."
            );
        events
            .MapGet("/models/{name}/history", HistoryAsync)
            .WithName("GetHistory")
            .WithSummary("List a model's changes, oldest first");
    }

    private static Task<Page<RegistryEvent>> ListAsync(
        string? model,
        [AsParameters] EventQuery filter,
        [AsParameters] PageQuery page,
        IModelRegistry registry,
        CancellationToken cancellation
    ) => registry.ListEventsAsync(filter.ToFilter(model), page.ToRequest(), cancellation);

    private static async Task<Page<RegistryEvent>> HistoryAsync(
        string name,
        [AsParameters] EventQuery filter,
        [AsParameters] PageQuery page,
        IModelRegistry registry,
        CancellationToken cancellation
    )
    {
        var model = await registry.GetModelAsync(name, cancellation);
        return await ListAsync(model.Name, filter, page, registry, cancellation);
    }

    private sealed record EventQuery(string? Type, string? Author, string? From, string? Before)
    {
        public EventFilter ToFilter(string? model) =>
            Type is null || RegistryEvent.Types.Contains(Type)
                ? new(
                    model,
                    Type,
                    Author,
                    QueryValues.Instant(From, "from"),
                    QueryValues.Instant(Before, "before")
                )
                : throw QueryValues.Invalid(
                    "type",
                    $"{UserText.Quote(Type)} is not a type of event. Give one of {Types}."
                );
    }
}
