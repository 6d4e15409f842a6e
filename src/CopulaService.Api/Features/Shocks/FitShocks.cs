using System.Text.Json;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Shocks;

/// <summary>Estimates shocks from a book's years.</summary>
internal sealed class FitShocks(IModelRegistry registry, Limits limits)
    : FitOperation<ShockFitRequest>(registry)
{
    private const double LossSeconds = 2e-6;
    private const double PairSeconds = 1e-8;

    public override string Name => "fit-shocks";

    protected override string ModelOf(ShockFitRequest request) => request.Model;

    protected override async Task<Plan<NewVersion>> CheckFitAsync(
        ShockFitRequest request,
        CheckContext check
    )
    {
        NewVersion.CheckLabels(request.Model, request.Description, request.DataVintage);
        limits.RequirePerils(request.Perils.Count, "perils");
        if (request.Perils.Count == 0)
        {
            throw ProblemException.Impossible("empty-list", "perils", "Name at least one peril.");
        }

        PerilNames.RequireDistinct(request.Perils, "perils");
        var table = await check.DatasetAsync(request.DatasetId, "datasetId");
        var listing = await ListingColumns.OpenAsync(request.Claims, check);
        var columns = new LossColumns(table, listing, request, request.Perils, i => $"perils[{i}]");
        var losses = (double)table.Rows * request.Perils.Count;
        var cost = new Cost(losses * (LossSeconds + request.Perils.Count * PairSeconds));
        return new(cost, async run =>
        {
            var (book, warnings) = await columns.ReadAsync(run.Cancellation);
            var fit = await run.ComputeAsync(work => ShockFit.Of(new(book), request.Family, work));
            return new(request.Model, ShocksSpec.Kind, fit.Shocks.ToDocument().ToJson())
            {
                Fit = RecordOf(request, book.Rows, book.Years!, listing),
                Evidence = JsonSerializer.Serialize(fit.Evidence, ApiJson.Options),
                Warnings = [.. warnings, .. fit.Warnings],
                Dataset = table.Fingerprint,
                Description = request.Description,
                DataVintage = request.DataVintage,
            };
        });
    }

    private static string RecordOf(
        ShockFitRequest request,
        int rows,
        YearsAndRegions labels,
        StoredTable? listing
    ) =>
        JsonSerializer.Serialize(
            new
            {
                Rows = rows,
                Years = labels.Years.Names.Length,
                Regions = labels.Regions?.Names.Length ?? 1,
                Settings = new
                {
                    request.Perils,
                    request.Year,
                    request.Region,
                    request.Exposure,
                    request.Predictions,
                    request.Family,
                    request.Missing,
                    request.Negative,
                    request.Recorded,
                    request.Keys,
                    request.Claims,
                },
                Listing = listing?.Fingerprint,
            },
            ApiJson.Options
        );
}
