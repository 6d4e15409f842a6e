using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Fits;

/// <summary>Compares copulas on two columns of a stored dataset, and stores the winner if asked.</summary>
internal sealed class CopulaFits(DatasetStore datasets, HeavyWork heavyWork, Limits limits, IModelRegistry registry)
{
    public async Task<CopulaFitResponse> FitAsync(CopulaFitRequest request, Caller caller, CancellationToken cancellation)
    {
        if (request.Model is null)
        {
            NewVersion.CheckLabels(request.Description, request.DataVintage);
            var (settings, _, experience, warnings) = await ReadAsync(request, cancellation);
            var comparison = await heavyWork.RunAsync(work => experience.Compare(settings, work), cancellation);
            return CopulaFitRecord.Of(comparison, request, settings.Choice).ToResponse(null, [.. warnings, .. comparison.Warnings]);
        }

        // The answer is read back from the version, so that a retry gets the first answer exactly.
        var version = await registry.AddOrReplayAsync(
            caller.Requesting(request), () => MakeVersionAsync(request.Model, request, cancellation), cancellation);
        return JsonSerializer.Deserialize<CopulaFitRecord>(version.Fit!, ApiJson.Options)!
            .ToResponse(PreparedModels.Used(version), version.Warnings);
    }

    private async Task<NewVersion> MakeVersionAsync(string model, CopulaFitRequest request, CancellationToken cancellation)
    {
        NewVersion.CheckLabels(model, request.Description, request.DataVintage);
        var (settings, table, experience, warnings) = await ReadAsync(request, cancellation);
        var (comparison, fitted) = await heavyWork.RunAsync(
            work => experience.Compare(settings, work) is var compared ? (compared, experience.ModelOf(compared.Selected, work)) : default,
            cancellation);
        return new(model, ModelDocument.VineKind, ModelDocument.Of(fitted.Model).ToJson())
        {
            Fit = JsonSerializer.Serialize(CopulaFitRecord.Of(comparison, request, settings.Choice), ApiJson.Options),
            Evidence = VineEvidence.JsonOf(fitted),
            Warnings = [.. warnings, .. comparison.Warnings, .. fitted.Warnings],
            Dataset = table.Fingerprint,
            Description = request.Description,
            DataVintage = request.DataVintage,
        };
    }

    private async Task<(ComparisonSettings Settings, StoredTable Table, PairExperience Experience, List<Warning> Warnings)> ReadAsync(
        CopulaFitRequest request, CancellationToken cancellation)
    {
        if (request.Columns is not [var first, var second])
        {
            throw ProblemException.Impossible(
                "out-of-range", "columns",
                $"A copula is fitted to 2 columns, and {request.Columns.Count} are listed. For more, fit a vine.");
        }

        PerilNames.Require(request.Columns, "columns");
        var settings = new ComparisonSettings(
            new(request.Families, request.Rotations), request.Method, request.Replicates, request.Ties, request.Seed);
        limits.RequireReplicates(request.Replicates);
        var table = await datasets.OpenAsync(request.DatasetId, "datasetId", cancellation);
        var rows = new RowSelection(
            table, RowSelection.WholeRows(request.Missing, "missing"), RowSelection.WholeRows(request.Negative, "negative"), cancellation);
        var (x, y) = (await rows.AmountsAsync(first, "columns[0]"), await rows.AmountsAsync(second, "columns[1]"));
        var experience = new PairExperience(request.Columns, rows.Kept(x), rows.Kept(y), request.Rows);
        heavyWork.RequireQuick(Costs.Fitting(settings.Choice.Candidates.Count() * (1.0 + settings.Replicates), experience.DistinctRows));
        return (settings, table, experience, rows.Warnings);
    }
}
