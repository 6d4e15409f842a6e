using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Fits;

/// <summary>A vine to fit.</summary>
/// <param name="Model">The model's name. The fit becomes its next version.</param>
/// <param name="DatasetId">The uploaded table: one row a policy.</param>
/// <param name="Perils">The columns of losses, with 0 for no claim.</param>
/// <param name="Exposure">
/// A column of exposures, which weight the likelihood. Claim probabilities are then per unit of it.
/// </param>
/// <param name="Families">
/// The families to compare on each edge: by default independence, gaussian, student, clayton,
/// gumbel, frank and joe.
/// </param>
/// <param name="Rotations">The rotations to try: by default 0, 90, 180 and 270.</param>
/// <param name="Missing">What to do with an empty loss.</param>
/// <param name="Negative">What to do with a negative loss.</param>
/// <param name="Truncation">
/// How many trees to fit; those above are independent. Left out: three, and more for as long as
/// they pay by the criterion.
/// </param>
/// <param name="Criterion">How each edge's family is chosen.</param>
/// <param name="DataVintage">A label for the period of the data, such as 2026-Q3.</param>
/// <param name="Description">What this version is, for whoever reviews it.</param>
/// <param name="Predictions">
/// Columns from your rating models, by peril. The vine then holds only the dependence that they
/// leave.
/// </param>
/// <param name="Seed">Accepted for uniformity. A fit involves no chance.</param>
/// <param name="Structure">
/// Trees to keep, such as those of an approved version. Left out, the fit chooses them.
/// </param>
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
        StructureSpec? Structure = null
) : ILossRequest;
