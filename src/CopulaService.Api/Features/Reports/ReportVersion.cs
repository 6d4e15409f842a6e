using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Reports;

/// <summary>
/// Makes a version's report: its kind's own sections, among those that every version has.
/// </summary>
internal sealed class ReportVersion(
    PreparedModels models,
    ReplicateCache replicates,
    IModelRegistry registry
) : Operation<OnVersion<NoBody>, HtmlPage>
{
    public override string Name => "report";

    public override async Task<Plan<HtmlPage>> CheckAsync(
        OnVersion<NoBody> request,
        CheckContext check
    )
    {
        var version = await check.FreshVersionAsync(request.Model);
        var model = models.Get(version);
        var report = model.Report(version);
        if (model is PreparedVine vine)
        {
            report = await UncertaintySections.AddAsync(
                report,
                version,
                vine,
                replicates,
                check.Cancellation
            );
        }

        return report.Then(
            async (sections, run) =>
            {
                var events = await registry.ListAllEventsAsync(
                    new(version.Model),
                    after: 0,
                    run.Cancellation
                );
                return new HtmlPage(
                    $"{version.Model}, version {version.Version}",
                    $"Report on a {version.Kind} model, as of {Wording.Time(DateTime.UtcNow)}",
                    [
                        GovernanceSections.Summary(version),
                        WarningSection.Of(version.AllWarnings()),
                        .. sections,
                        GovernanceSections.Lineage(version),
                        GovernanceSections.Approvals(version),
                        GovernanceSections.Backtests(version, events),
                        GovernanceSections.History(version, events),
                    ]
                );
            }
        );
    }

    public override Answer Present(HtmlPage result, WantedFormats wanted) => result;
}
