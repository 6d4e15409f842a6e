using CopulaService.Api.Kinds.Vines;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Features.Backtests;

/// <summary>New data to test a version on. It needs a column for each of the perils.</summary>
/// <param name="DatasetId">The uploaded table, with one row for each policy.</param>
/// <param name="Exposure">A column of exposures, in the unit of the version's fit.</param>
/// <param name="Predictions">Columns from your rating models, by peril, as in a fit.</param>
/// <param name="Recorded">Cover, counts and terms, by peril, as in a fit.</param>
/// <param name="Terms">
/// The terms of the payout check, which apply to each row's losses as the book recorded them. By
/// default there are none.
/// </param>
/// <param name="Missing">What to do with an empty loss.</param>
/// <param name="Negative">What to do with a negative loss.</param>
/// <param name="Keys">With claims: the columns that together identify a row.</param>
/// <param name="Claims">A listing with one row for each claim, as in a fit.</param>
/// <param name="Seed">
/// Has no effect, since a back-test always draws the same points. It is accepted as on other
/// routes.
/// </param>
internal sealed record BacktestRequest(
    string DatasetId,
    string? Exposure = null,
    IReadOnlyDictionary<string, PredictionColumns>? Predictions = null,
    IReadOnlyDictionary<string, RecordedColumns>? Recorded = null,
    TermsSpec? Terms = null,
    CellRule Missing = CellRule.Refuse,
    CellRule Negative = CellRule.Refuse,
    IReadOnlyList<string>? Keys = null,
    ClaimSource? Claims = null,
    long Seed = 0
) : ILossRequest
{
    // A back-test fits no severity.
    IReadOnlyDictionary<string, IReadOnlyList<string>>? ILossRequest.Severities => null;
}
