using System.Text.Json;
using CopulaService.Api.Fits;
using CopulaService.Api.FrequencySeverity;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Comparisons;

/// <summary>Scores two versions on one dataset, read as the newer one that was fitted read its own.</summary>
internal sealed class CommonScores(DatasetStore datasets, PreparedModels models, VineFits vines, FrequencySeverityFits frequencySeverity)
{
    public async Task<VersionComparison> AddToAsync(
        VersionComparison comparison, ModelVersion from, ModelVersion to, string? datasetId, CancellationToken cancellation)
    {
        var fitted = new[] { from, to }.Where(version => version.Fit is not null).MaxBy(version => version.Version);
        try
        {
            var id = datasetId ?? await OwnDatasetAsync(fitted, cancellation);
            var settings = fitted is null ? JsonElement.Parse("{}") : JsonElement.Parse(fitted.Fit!).GetProperty("settings");
            var (old, now) = (await ScoreAsync(from, id, settings, cancellation), await ScoreAsync(to, id, settings, cancellation));
            return old.Rows == now.Rows
                ? comparison with
                {
                    Score = new(id, now.Rows, new(old.LogLikelihood, now.LogLikelihood), new(old.Bic, now.Bic)),
                    Warnings = [.. comparison.Warnings.Union(old.Warnings).Union(now.Warnings)],
                }
                : throw ProblemException.Impossible(
                    "rows-differ", "datasetId", "The two versions' perils leave different rows, so their BICs do not compare.");
        }
        catch (ProblemException problem) when (datasetId is null && problem.Kind != ProblemKind.Unavailable)
        {
            return comparison with
            {
                Warnings = [.. comparison.Warnings,
                new("no-score", $"{problem.Reason} Give a datasetId to score both on.")]
            };
        }
    }

    private static T? Setting<T>(JsonElement settings, string name) =>
        settings.TryGetProperty(name, out var value) ? value.Deserialize<T>(ApiJson.Options) : default;

    private async Task<string> OwnDatasetAsync(ModelVersion? fitted, CancellationToken cancellation)
    {
        var own = fitted?.Dataset ?? throw ProblemException.Impossible("no-dataset", null, "Neither version was fitted here.");
        return (await datasets.OpenAsync(own.Id, null, cancellation)).Fingerprint == own
            ? own.Id
            : throw ProblemException.Impossible("no-dataset", null, $"The dataset '{own.Id}' is no longer the file that was fitted.");
    }

    private async Task<ScoreResponse> ScoreAsync(
        ModelVersion version, string datasetId, JsonElement settings, CancellationToken cancellation)
    {
        var used = PreparedModels.Used(version);
        if (version.Kind != ModelDocument.VineKind)
        {
            var columns = Setting<ClaimColumns>(settings, "columns")
                ?? throw ProblemException.Impossible(
                    "no-columns", "datasetId", "Neither version was fitted here, so the columns are not known.");
            var score = await frequencySeverity.ScoreAsync(models.FrequencySeverityOf(version), datasetId, columns, cancellation);
            return new(used, (int)score.EffectiveRows, score.LogLikelihood, score.Bic, score.ParameterCount, 0, []);
        }

        var model = models.VineOf(version).Model;
        var predictions = Setting<Dictionary<string, PredictionColumns>>(settings, "predictions");
        var request = new ScoreRequest(
            datasetId,
            Setting<string>(settings, "exposure"),
            Setting<CellRule>(settings, "missing"),
            Setting<CellRule>(settings, "negative"),
            predictions?.Where(peril => model.Vine.Perils.Contains(peril.Key)).ToDictionary());
        return await vines.ScoreAsync(used, model, request, cancellation);
    }
}
