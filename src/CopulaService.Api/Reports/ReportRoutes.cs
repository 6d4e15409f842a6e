using System.Net.Mime;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Api.Reports.Pages;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Reports;

internal static class ReportRoutes
{
    public static void MapReports(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", ListAsync).ExcludeFromDescription();
        routes.MapGet("/v1/models/{name}/versions/{ref}/report", ReportAsync).WithName("GetReport")
            .WithTags("Registry")
            .WithSummary("Show a version's report: one HTML page to save, attach or print")
            .Produces<string>(contentType: MediaTypeNames.Text.Html);
    }

    private static async Task<HtmlPage> ListAsync([AsParameters] PageQuery page, IModelRegistry registry, CancellationToken cancellation) =>
        ModelIndex.Of(await registry.ListModelsAsync(new(), page.ToRequest(), cancellation));

    private static async Task<HtmlPage> ReportAsync(
        string name, string @ref, IModelRegistry registry, PreparedModels models, HeavyWork heavyWork, CancellationToken cancellation)
    {
        // Not from the cache, whose aliases and reviews may be old.
        var version = await registry.GetVersionAsync(name, ModelReference.Parse(@ref), cancellation);
        var history = await HistoryAsync(version, registry, cancellation);
        var sections = await heavyWork.RunAsync(
            work => version.Kind == ModelDocument.VineKind
                ? VineReport.Of(version, models.VineOf(version), work)
                : FrequencySeverityReport.Of(version, models.FrequencySeverityOf(version)),
            cancellation);
        return new(
            $"{version.Model}, version {version.Version}",
            $"Report on a {version.Kind} model, as of {Wording.Time(DateTime.UtcNow)}",
            [
                GovernanceSections.Summary(version), GovernanceSections.Warnings(version.AllWarnings()), .. sections,
                GovernanceSections.Lineage(version), GovernanceSections.Approvals(version), GovernanceSections.History(history),
            ]);
    }

    private static async Task<List<RegistryEvent>> HistoryAsync(
        ModelVersion version, IModelRegistry registry, CancellationToken cancellation)
    {
        var history = new List<RegistryEvent>();
        string? cursor = null;
        do
        {
            (var events, cursor) = await registry.ListEventsAsync(new(version.Model), new(PageRequest.MaxLimit, cursor), cancellation);
            history.AddRange(events.Where(change => change.Version == version.Version || change.PreviousVersion == version.Version));
        }
        while (cursor is not null);
        return history;
    }
}
