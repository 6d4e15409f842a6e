using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Features.Fits;

/// <summary>A vine to fit.</summary>
/// <param name="Model">The model's name. The fit becomes its next version.</param>
/// <param name="DatasetId">The uploaded table, with one row for each policy.</param>
/// <param name="Perils">The columns of losses, with 0 for no claim.</param>
/// <param name="Exposure">
/// A column of exposures, such as the share of a year that each policy ran. They weight the
/// likelihood, and claim probabilities are then per unit of exposure.
/// </param>
/// <param name="Families">
/// The families to compare on each edge: by default independence, gaussian, student, clayton,
/// gumbel, frank and joe.
/// </param>
/// <param name="Rotations">The rotations to try: by default 0, 90, 180 and 270.</param>
/// <param name="Missing">What to do with an empty loss.</param>
/// <param name="Negative">What to do with a negative loss.</param>
/// <param name="Truncation">
/// How many trees to fit. Edges in later trees are independent. By default three are fitted, and
/// then more for as long as they improve the criterion.
/// </param>
/// <param name="Criterion">How each edge's family is chosen.</param>
/// <param name="DataVintage">A label for the period of the data, such as 2026-Q3.</param>
/// <param name="Description">What this version is, for whoever reviews it.</param>
/// <param name="Predictions">
/// Columns of predictions from your rating models, by peril. The vine then holds only the
/// dependence that those models do not explain.
/// </param>
/// <param name="Seed">
/// Picks the rows of the replicates. The fit itself is not random.
/// </param>
/// <param name="Structure">
/// The trees to keep, such as those of an approved version. By default the fit chooses them.
/// </param>
/// <param name="Recorded">
/// How the book recorded each peril: its cover, claim counts, deductibles and limits.
/// </param>
/// <param name="Keys">With claims: the columns that together identify a row.</param>
/// <param name="Claims">
/// A listing with one row for each claim, which gives the sizes of the perils that have a count.
/// </param>
/// <param name="Severities">
/// The families from which to choose a peril's severity or claim size, by peril. By default, all.
/// </param>
/// <param name="Replicates">
/// How many times to repeat the whole fit on resampled rows; by default none. They are kept with
/// the version, and give its prices their intervals. 100 is a good number.
/// </param>
/// <param name="Year">
/// A column of years. Each year's indices are divided out, so that the model can be used with
/// shocks and nothing is counted twice.
/// </param>
/// <param name="Region">With year: a column of regions, each with its own indices.</param>
internal sealed record VineFitRequest(
    string Model,
    string DatasetId,
    IReadOnlyList<string> Perils,
    string? Exposure = null,
    IReadOnlyList<string>? Families = null,
    IReadOnlyList<int>? Rotations = null,
    CellRule Missing = CellRule.Refuse,
    CellRule Negative = CellRule.Refuse,
    int? Truncation = null,
    Criterion Criterion = Criterion.Bic,
    string? DataVintage = null,
    string? Description = null,
    IReadOnlyDictionary<string, PredictionColumns>? Predictions = null,
    long Seed = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        StructureSpec? Structure = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, RecordedColumns>? Recorded = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<string>? Keys = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        ClaimSource? Claims = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, IReadOnlyList<string>>? Severities = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Replicates = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Year = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Region = null
) : ILossRequest;
