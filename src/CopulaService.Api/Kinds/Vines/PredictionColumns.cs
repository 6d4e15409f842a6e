using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>The columns that hold a rating model's predictions for one peril.</summary>
/// <param name="ClaimProbability">The column of claim probabilities, per unit of exposure.</param>
/// <param name="MeanSeverity">The column of mean losses, given a claim.</param>
internal sealed record PredictionColumns(
    string? ClaimProbability = null,
    string? MeanSeverity = null
)
{
    /// <summary>
    /// Every peril's columns, with the field that names them. An unknown peril is refused.
    /// </summary>
    public static List<(string Peril, PredictionColumns Columns, string Field)> ByPeril(
        IReadOnlyDictionary<string, PredictionColumns>? predictions,
        IReadOnlyList<string> perils
    ) =>
        predictions?.Keys.FirstOrDefault(peril => !perils.Contains(peril)) is { } unknown
            ? throw PerilNames.Unknown(unknown, perils, $"predictions.{unknown}")
            :
            [
                .. perils.Select(peril =>
                    (peril, predictions?.GetValueOrDefault(peril) ?? new(), $"predictions.{peril}")
                ),
            ];

    /// <summary>
    /// The predictions for the rows that were not dropped. Call it after every column has been
    /// read, since reading any of them may drop rows.
    /// </summary>
    public static List<Predictions> Kept(List<Predictions> predictions, RowSelection rows) =>
        predictions.ConvertAll(peril => new Predictions(
            rows.Kept(peril.ClaimProbabilities),
            rows.Kept(peril.MeanSeverities)
        ));

    /// <summary>
    /// The summaries of the two columns, with null for one that is not named. A name that the
    /// dataset lacks is refused.
    /// </summary>
    public (DatasetColumn? ClaimProbability, DatasetColumn? MeanSeverity) FindIn(
        StoredTable table,
        string field
    ) =>
        (
            ClaimProbability is null
                ? null
                : table.Column(ClaimProbability, $"{field}.claimProbability"),
            MeanSeverity is null ? null : table.Column(MeanSeverity, $"{field}.meanSeverity")
        );

    /// <param name="amounts">
    /// The peril's losses, if the table has them. A row whose loss was not observed needs no
    /// prediction.
    /// </param>
    public async Task<Predictions> ReadAsync(
        RowSelection rows,
        string field,
        double[]? amounts = null
    ) =>
        new(
            ClaimProbability is null
                ? null
                : await rows.BoundedAsync(
                    ClaimProbability,
                    $"{field}.claimProbability",
                    Bounds.Unit,
                    amounts
                ),
            MeanSeverity is null
                ? null
                : await rows.BoundedAsync(
                    MeanSeverity,
                    $"{field}.meanSeverity",
                    DistributionFamily.Scales,
                    amounts
                )
        );
}
