using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;

namespace CopulaService.Api.Features.Fits;

/// <summary>A comparison of copulas as a page.</summary>
internal static class CopulaFitReport
{
    public static HtmlPage Of(CopulaFitOutcome outcome, Work work)
    {
        var (request, result) = (outcome.Request, outcome.Response);
        return new(
            $"Copulas for {request.Columns[0]} and {request.Columns[1]}",
            $"{result.Rows:N0} rows; {result.Selected.ToPair().RotatedName} is selected",
            [
                WarningSection.Of(result.Warnings),
                .. CandidateSections.Of(
                    new(
                        request.Columns,
                        result.Rows,
                        result.Candidates,
                        result.Selected,
                        outcome.Scatter
                    ),
                    work
                ),
                Settings(request, result),
            ]
        );
    }

    private static Section Settings(CopulaFitRequest request, CopulaFitResponse result) =>
        new(
            "Data and settings",
            new Facts(
                ("Dataset", request.DatasetId),
                (
                    "Rows",
                    $"{result.Rows:N0}"
                        + (request.Rows == Population.All ? "" : ", those with both losses")
                ),
                ("The sample's τ (tau-b)", Wording.Fixed(result.KendallTau, 3)),
                (
                    "Method",
                    request.Method == FitMethod.Tau ? "inversion of τ" : "maximum likelihood"
                ),
                (
                    "Test of fit",
                    request.Replicates == 0
                        ? null
                        : $"Cramér-von Mises; {request.Replicates:N0} replicates; seed "
                            + $"{result.Seed}; ties "
                            + (request.Ties == TieRule.Max ? "max" : "mid-evaluation")
                ),
                ("Stored as", result.Model is { } model ? model.Describe() : null)
            )
        );
}
