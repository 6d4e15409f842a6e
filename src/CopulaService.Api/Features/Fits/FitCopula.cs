using System.Diagnostics.Metrics;
using System.Text.Json;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Fits;

/// <summary>A comparison, with what its report needs.</summary>
/// <param name="Scatter">Null if it was neither wanted nor stored.</param>
internal sealed record CopulaFitOutcome(
    CopulaFitRequest Request,
    CopulaFitResponse Response,
    PairScatter? Scatter
)
{
    /// <summary>The report, if it has been drawn already.</summary>
    public HtmlPage? Report { get; init; }
}

/// <summary>
/// Compares copulas on two columns of a dataset, and stores the winner if a model is named.
/// </summary>
internal sealed class FitCopula(IModelRegistry registry, Limits limits)
    : Operation<CopulaFitRequest, CopulaFitOutcome>
{
    public override string Name => "fit-copula";

    public override bool Stores(CopulaFitRequest request) => request.Model is not null;

    public override async Task<CopulaFitOutcome?> FindStoredAsync(
        Requester requester,
        CancellationToken cancellation
    ) =>
        await registry.FindReplayAsync(requester, cancellation) is { } version
            ? OutcomeOf(version)
            : null;

    public override Histogram<double> HistogramIn(Telemetry telemetry) => telemetry.Fits;

    public override async Task<Plan<CopulaFitOutcome>> CheckAsync(
        CopulaFitRequest request,
        CheckContext check
    )
    {
        var settings = ReadSettings(request);
        if (request.Model is not null)
        {
            await check.RequireNotArchivedAsync(request.Model);
        }

        var table = await check.DatasetAsync(request.DatasetId, "datasetId");
        RowSelection.WholeRows(request.Missing, "missing");
        RowSelection.WholeRows(request.Negative, "negative");
        var claims = request
            .Columns.Select(
                (column, i) => (double)table.NonZeroCells(table.Column(column, $"columns[{i}]"))
            )
            .Sum();

        // The dataset's summary cannot say how many rows have both losses. The estimate assumes as
        // few as possible, and the cost is checked again once the rows are read.
        var isJoint = request.Rows == Population.BothPositive;
        var distinctRows = isJoint
            ? Math.Max(claims - table.Rows, 0)
            : Math.Min(claims, table.Rows);
        var fits = settings.Choice.Candidates.Count() * (1.0 + settings.Replicates);
        var plan = new Plan<CopulaFitOutcome>(
            VineCosts.FittingPairs(fits, distinctRows),
            async run =>
            {
                var (losses, warnings) = await ReadAsync(table, request, run.Cancellation);
                if (isJoint)
                {
                    run.RequireAffordable(VineCosts.FittingPairs(fits, losses.Rows));
                }

                var comparison = await run.ComputeAsync(work => losses.Compare(settings, work));
                var record = CopulaFitRecord.Of(comparison, request, settings.Choice);
                warnings.AddRange(comparison.Warnings);
                var scatter =
                    check.Wanted.Html || request.Model is not null
                        ? await run.ComputeAsync(_ => comparison.Scatter())
                        : null;
                if (request.Model is null)
                {
                    return new(request, record.ToResponse(null, warnings), scatter);
                }

                var fitted = await run.ComputeAsync(work =>
                    losses.ModelOf(comparison.Selected, work)
                );
                var version = new NewVersion(
                    request.Model,
                    VineDocument.Kind,
                    VineDocument.Of(fitted.Model).ToJson()
                )
                {
                    Fit = JsonSerializer.Serialize(record, ApiJson.Options),
                    Evidence = ComparedCopulas.WithScatter(VineEvidence.JsonOf(fitted), scatter!),
                    Warnings = [.. warnings, .. fitted.Warnings],
                    Dataset = table.Fingerprint,
                    Description = request.Description,
                    DataVintage = request.DataVintage,
                };
                return OutcomeOf(
                    await registry.AddVersionAsync(version, run.Requester, run.Cancellation)
                );
            }
        );
        return check.Wanted.Html ? plan.Then(WithReportAsync) : plan;
    }

    // A retry takes no turn, so its report is drawn here, on one thread.
    public override Answer Present(CopulaFitOutcome result, WantedFormats wanted) =>
        wanted.Html
            ? result.Report ?? CopulaFitReport.Of(result, new(1))
            : Answer.Json(result.Response);

    private static Task<CopulaFitOutcome> WithReportAsync(
        CopulaFitOutcome result,
        RunContext run
    ) => run.ComputeAsync(work => result with { Report = CopulaFitReport.Of(result, work) });

    // The answer is read back from the version, so that a retry gets the first answer exactly.
    private static CopulaFitOutcome OutcomeOf(ModelVersion version)
    {
        var record = JsonSerializer.Deserialize<CopulaFitRecord>(version.Fit!, ApiJson.Options)!;
        return new(
            record.Settings,
            record.ToResponse(ModelUsed.Of(version), version.Warnings),
            ComparedCopulas.Of(version)!.Scatter
        );
    }

    private static async Task<(PairLosses Losses, List<Warning> Warnings)> ReadAsync(
        StoredTable table,
        CopulaFitRequest request,
        CancellationToken cancellation
    )
    {
        var rows = new RowSelection(table, request.Missing, request.Negative, cancellation);
        var first = await rows.AmountsAsync(request.Columns[0], "columns[0]");
        var second = await rows.AmountsAsync(request.Columns[1], "columns[1]");
        return (
            new(request.Columns, rows.Kept(first), rows.Kept(second), request.Rows),
            rows.Warnings
        );
    }

    private ComparisonSettings ReadSettings(CopulaFitRequest request)
    {
        if (request.Model is not null)
        {
            Names.Require(request.Model, "model");
        }

        NewVersion.CheckLabels(request.Description, request.DataVintage);
        if (request.Columns.Count != 2)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "columns",
                $"A copula is fitted to 2 columns, and {request.Columns.Count} are listed. "
                    + "For more, fit a vine."
            );
        }

        PerilNames.Require(request.Columns, "columns");
        var settings = new ComparisonSettings(
            new(request.Families, request.Rotations),
            request.Method,
            request.Replicates,
            request.Ties,
            request.Seed
        );
        limits.RequireReplicates(request.Replicates);
        return settings;
    }
}
