using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// Data on which to score a version. It needs a column for each of the model's perils.
/// </summary>
/// <param name="DatasetId">The uploaded table.</param>
/// <param name="Exposure">A column of exposures, which weight the likelihood.</param>
/// <param name="Missing">What to do with an empty loss.</param>
/// <param name="Negative">What to do with a negative loss.</param>
/// <param name="Predictions">Columns from your rating models, by peril, as in a fit.</param>
/// <param name="Recorded">
/// Cover, counts and terms, by peril, as in a fit. A peril with a count or terms is ranked by a
/// marginal that is fitted to this dataset.
/// </param>
/// <param name="Keys">With claims: the columns that together identify a row.</param>
/// <param name="Claims">A listing with one row for each claim, as in a fit.</param>
/// <param name="Severities">The families that those marginals may have, by peril.</param>
/// <param name="Year">A column of years, whose indices are divided out as in a fit.</param>
/// <param name="Region">With year: a column of regions.</param>
internal sealed record ScoreRequest(
    string DatasetId,
    string? Exposure = null,
    CellRule Missing = CellRule.Refuse,
    CellRule Negative = CellRule.Refuse,
    IReadOnlyDictionary<string, PredictionColumns>? Predictions = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, RecordedColumns>? Recorded = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<string>? Keys = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        ClaimSource? Claims = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, IReadOnlyList<string>>? Severities = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Year = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Region = null
) : ILossRequest;

/// <param name="Rows">The rows that were used.</param>
/// <param name="ByRow">Null unless it was asked for.</param>
internal sealed record ScoredVine(
    int Rows,
    FitScore Score,
    RowScores? ByRow,
    IReadOnlyList<Warning> Warnings
);

/// <summary>Scores a stored vine on a dataset, with none of its edges refitted.</summary>
internal static class VineScoring
{
    public static Plan<ScoredVine> Check(
        VineModel model,
        StoredTable table,
        StoredTable? listing,
        ScoreRequest request,
        bool byRow = false
    )
    {
        var columns = new LossColumns(table, listing, request, model.Vine.Perils, _ => "datasetId")
        {
            Population = model.Population,
        };
        var cost = VineCosts.Scoring(columns.Size, model.Vine);
        return new(byRow ? cost + CostOfRankEffects(columns.Size, model.Vine) : cost, async run =>
        {
            var (book, warnings) = await columns.ReadNetOfYearsAsync(run);
            var (score, rows, misfits) = await run.ComputeAsync(work =>
                book.Score(model.Vine, byRow, work)
            );
            return new(book.Rows, score, rows, [.. model.Warnings, .. warnings, .. misfits]);
        });
    }

    /// <summary>Also scores each row, so that the vine can be tested against another.</summary>
    public static Plan<VersionScore> CheckForComparison(
        VineModel model,
        StoredTable table,
        StoredTable? listing,
        ScoreRequest request
    )
    {
        var dropsRows =
            request.Missing == CellRule.Drop
            || request.Negative == CellRule.Drop
            || model.Population != Population.All;
        return Check(model, table, listing, request, byRow: true)
            .Select(scored => new VersionScore(
                scored.Rows,
                scored.Score.LogLikelihood,
                scored.Score.Bic,
                scored.Warnings
            )
            {
                Population = model.Population,
                ByRow = scored.ByRow!,
                RowsChosenBy = dropsRows && scored.Rows < table.Rows ? model.Vine.Perils : [],
            });
    }

    // A sample of the rows is scored again for each peril.
    private static Cost CostOfRankEffects(BookSize book, Vine vine)
    {
        var rows = vine.Count * Math.Min(book.Rows, RankEffects.SampleSize(vine.Count));
        return VineCosts.Scoring(
            book with
            {
                Rows = rows,
                MeanClaims = rows,
                Recorded = [],
                ListedClaims = 0,
            },
            vine
        );
    }
}
