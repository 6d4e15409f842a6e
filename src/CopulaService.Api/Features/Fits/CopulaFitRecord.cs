using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Features.Fits;

/// <summary>
/// The <c>fit</c> of a version that a comparison stored. It holds the whole comparison, for
/// reviewers and for retries.
/// </summary>
/// <param name="Settings">The request, with its defaults filled in.</param>
internal sealed record CopulaFitRecord(
    double? LogLikelihood,
    int ParameterCount,
    double? Bic,
    double? Aic,
    int Rows,
    CopulaFitRequest Settings,
    ExposureRecord Exposure,
    double KendallTau,
    IReadOnlyList<CandidateRow> Candidates,
    CopulaSpec Selected
)
{
    public static CopulaFitRecord Of(
        CopulaComparison comparison,
        CopulaFitRequest request,
        FamilyChoice choice
    )
    {
        var (score, rows) = (comparison.Selected.Score, comparison.Rows);
        return new(
            score.LogLikelihood,
            score.ParameterCount,
            score.Bic,
            score.Aic,
            rows,
            request with
            {
                Families = [.. choice.Families.Select(family => family.Name)],
                Rotations = choice.Rotations,
            },
            new(null, rows, 1, 1, rows),
            comparison.KendallTau,
            [.. comparison.Candidates.Select(CandidateRow.Of)],
            CopulaSpec.Of(comparison.Selected.Copula)
        );
    }

    public CopulaFitResponse ToResponse(ModelUsed? model, IReadOnlyList<Warning> warnings) =>
        new(Rows, KendallTau, Candidates, Selected, Settings.Seed, model, warnings);
}
