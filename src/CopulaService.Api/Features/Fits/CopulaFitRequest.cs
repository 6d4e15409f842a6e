using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Fits;

/// <summary>Copulas to compare on two columns.</summary>
/// <param name="DatasetId">The uploaded table.</param>
/// <param name="Columns">
/// The two columns of losses. The first is the copula's first argument.
/// </param>
/// <param name="Rows">
/// Whether to use every row, or only those with a loss in both columns. The latter describes only
/// the sizes of joint claims.
/// </param>
/// <param name="Families">
/// The families to compare: by default independence, gaussian, student, clayton, gumbel, frank and
/// joe.
/// </param>
/// <param name="Rotations">The rotations to try: by default 0, 90, 180 and 270.</param>
/// <param name="Missing">What to do with an empty loss.</param>
/// <param name="Negative">What to do with a negative loss.</param>
/// <param name="Method">
/// Maximum likelihood or, for one-parameter families, inversion of Kendall's tau.
/// </param>
/// <param name="Replicates">
/// The bootstrap replicates of each candidate's Cramér-von Mises test; 0 for no p-values.
/// </param>
/// <param name="Ties">
/// How the test treats repeated amounts. With max, each replicate is given the same ties as the
/// data.
/// </param>
/// <param name="Seed">The random seed of the replicates.</param>
/// <param name="Model">
/// Stores the selected copula, with fitted marginals, as this model's next version.
/// </param>
/// <param name="DataVintage">
/// With model: a label for the period of the data, such as 2026-Q3.
/// </param>
/// <param name="Description">With model: what this version is, for whoever reviews it.</param>
internal sealed record CopulaFitRequest(
    string DatasetId,
    IReadOnlyList<string> Columns,
    Population Rows = Population.All,
    IReadOnlyList<string>? Families = null,
    IReadOnlyList<int>? Rotations = null,
    CellRule Missing = CellRule.Refuse,
    CellRule Negative = CellRule.Refuse,
    FitMethod Method = FitMethod.Likelihood,
    int Replicates = 0,
    TieRule Ties = TieRule.Max,
    long Seed = 0,
    string? Model = null,
    string? DataVintage = null,
    string? Description = null
);
