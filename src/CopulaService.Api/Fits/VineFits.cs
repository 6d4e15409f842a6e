using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Models;
using CopulaService.Domain;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Fits;

/// <summary>How well a version's vine explains a dataset. Independence scores 0 on both measures.</summary>
/// <param name="Model">The version scored.</param>
/// <param name="Rows">The rows that were used.</param>
/// <param name="LogLikelihood">Higher is better; null if any row is impossible.</param>
/// <param name="Bic">Lower is better. Compare it only between versions scored on one dataset.</param>
/// <param name="ParameterCount">The vine's number of parameters.</param>
/// <param name="ImpossibleRows">The rows that lie where the vine has no probability, as in power-divergence's zero set.</param>
/// <param name="Warnings">What was done to the rows.</param>
internal sealed record ScoreResponse(
    ModelUsed Model, int Rows, double? LogLikelihood, double? Bic, int ParameterCount, int ImpossibleRows, IReadOnlyList<Warning> Warnings);

/// <summary>Fits and scores vines on stored datasets.</summary>
internal sealed class VineFits(DatasetStore datasets, PreparedModels models, HeavyWork heavyWork, Limits limits)
{
    public async Task<NewVersion> FitAsync(VineFitRequest request, CancellationToken cancellation)
    {
        NewVersion.CheckLabels(request.Model, request.Description, request.DataVintage);
        limits.RequirePerils(request.Perils.Count, "perils");
        PerilNames.Require(request.Perils, "perils");
        var (kept, structure) = request.Structure is null
            ? default
            : await request.Structure.ResolveAsync(request.Perils, models, cancellation);
        var settings = new VineFitSettings(new(request.Families, request.Rotations), request.Truncation, request.Criterion, kept);
        var (table, experience, warnings) = await ReadAsync(request, request.Perils, i => $"perils[{i}]", cancellation);
        heavyWork.RequireQuick(Costs.FittingVine(experience, settings));
        var fitted = await heavyWork.RunAsync(work => experience.Fit(settings, work), cancellation);
        var (score, exposures) = (fitted.Vine.Score, experience.Exposures);
        var record = new VineFitRecord(
            score.LogLikelihood,
            score.ParameterCount,
            score.Bic,
            score.Aic,
            experience.Rows,
            new(
                request.Perils,
                request.Exposure,
                request.Predictions,
                [.. settings.Choice.Families.Select(family => family.Name)],
                settings.Choice.Rotations,
                request.Missing,
                request.Negative,
                settings.Truncation ?? fitted.Model.Vine.Edges.Select(edge => edge.Tree).Append(VineFitSettings.TreesAlwaysFitted).Max(),
                settings.Criterion,
                structure),
            new(request.Exposure, exposures?.Sum() ?? experience.Rows, exposures?.Min() ?? 1, exposures?.Max() ?? 1, score.EffectiveRows));
        return new(request.Model, ModelDocument.VineKind, ModelDocument.Of(fitted.Model).ToJson())
        {
            Fit = JsonSerializer.Serialize(record, ApiJson.Options),
            Evidence = VineEvidence.JsonOf(fitted),
            Warnings = [.. warnings, .. fitted.Warnings],
            Dataset = table.Fingerprint,
            Description = request.Description,
            DataVintage = request.DataVintage,
        };
    }

    public async Task<ScoreResponse> ScoreAsync(ModelUsed used, VineModel model, ILossColumns request, CancellationToken cancellation)
    {
        var (_, experience, warnings) = await ReadAsync(request, model.Vine.Perils, _ => "datasetId", cancellation);
        heavyWork.RequireQuick(Costs.Scoring(experience, model.Vine));
        var (score, misfits) = await heavyWork.RunAsync(work => experience.Score(model.Vine, work), cancellation);
        return new(
            used, experience.Rows, score.LogLikelihood, score.Bic, score.ParameterCount, score.ImpossibleRows,
            [.. model.Warnings, .. warnings, .. misfits]);
    }

    private async Task<(StoredTable Table, LossExperience Experience, List<Warning> Warnings)> ReadAsync(
        ILossColumns request, IReadOnlyList<string> perils, Func<int, string> fieldOfPeril, CancellationToken cancellation)
    {
        var table = await datasets.OpenAsync(request.DatasetId, "datasetId", cancellation);
        var rows = new RowSelection(table, request.Missing, request.Negative, cancellation) { OffersUnobserved = true };
        var exposures = request.Exposure is null ? null : await rows.ExposuresAsync(request.Exposure, "exposure");
        var losses = new List<double[]>();
        foreach (var (i, peril) in perils.Index())
        {
            losses.Add(await rows.AmountsAsync(peril, fieldOfPeril(i)));
        }

        var predictions = new List<Predictions>();
        foreach (var ((peril, columns, field), amounts) in PredictionColumns.ByPeril(request.Predictions, perils).Zip(losses))
        {
            predictions.Add(await columns.ReadAsync(rows, field, amounts));
            if (predictions[^1].ClaimProbabilities is { } chances)
            {
                rows.Refuse(
                    rows.RowsWhere(row => !double.IsNaN(amounts[row]) && chances[row] == (amounts[row] > 0 ? 0 : 1)),
                    "impossible-row",
                    $"{field}.claimProbability",
                    $"'{peril}' cannot claim where its probability is 0, or fail to where it is 1");
            }
        }

        var kept = PredictionColumns.Kept(predictions, rows);
        var experience = new LossExperience(
            perils, [.. losses.Select(column => rows.Kept(column))], rows.Kept(exposures), request.Predictions is null ? null : kept);
        return (table, experience, rows.Warnings);
    }
}
