using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain.Shocks;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Features.Shocks;

/// <summary>Shocks to estimate.</summary>
/// <param name="Model">The model's name. The fit becomes its next version.</param>
/// <param name="DatasetId">The uploaded table, with one row for each policy and year.</param>
/// <param name="Perils">The columns of losses, with 0 for no claim.</param>
/// <param name="Year">The column of years: whole numbers, or text such as 2019/20.</param>
/// <param name="Region">A column of regions. Without it, every shock is national.</param>
/// <param name="Exposure">A column of exposures, such as the share of the year that each
/// ran.</param>
/// <param name="Predictions">
/// Columns of predictions from your rating models, by peril. A change in the book's mix then does
/// not pass for a shock.
/// </param>
/// <param name="Family">The distribution of every shock.</param>
/// <param name="Missing">What to do with an empty loss.</param>
/// <param name="Negative">What to do with a negative loss.</param>
/// <param name="Recorded">
/// Each peril's cover, claim counts, deductibles and limits, as in a vine's fit. A peril with a
/// deductible or a limit is given no severity shock.
/// </param>
/// <param name="Keys">With claims: the columns that together identify a row.</param>
/// <param name="Claims">A listing with one row for each claim, as in a vine's fit.</param>
/// <param name="DataVintage">A label for the period of the data, such as 2026-Q3.</param>
/// <param name="Description">What this version is, for whoever reviews it.</param>
internal sealed record ShockFitRequest(
    string Model,
    string DatasetId,
    IReadOnlyList<string> Perils,
    string Year,
    string? Region = null,
    string? Exposure = null,
    IReadOnlyDictionary<string, PredictionColumns>? Predictions = null,
    ShockFamily Family = ShockFamily.Gamma,
    CellRule Missing = CellRule.Refuse,
    CellRule Negative = CellRule.Refuse,
    IReadOnlyDictionary<string, RecordedColumns>? Recorded = null,
    IReadOnlyList<string>? Keys = null,
    ClaimSource? Claims = null,
    string? DataVintage = null,
    string? Description = null
) : ILossRequest
{
    IReadOnlyDictionary<string, IReadOnlyList<string>>? ILossRequest.Severities => null;
}
