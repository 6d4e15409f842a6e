using System.Globalization;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// A link that stays independent because of the truncation or structure that the user asked for.
/// Its best Gaussian copula shows how much dependence that leaves out.
/// </summary>
internal sealed record OmittedLink(Link Link, double Rho, double LogLikelihood)
{
    // A large book can prove correlations that are too small to move a price, so those below this
    // are ignored.
    private const double MaterialRho = 0.05;
    private const int MostFitted = 8;

    /// <summary>Fits a Gaussian copula to the most strongly correlated of the links.</summary>
    public static IEnumerable<OmittedLink> Among(List<Link> links, TreeSelection selection)
    {
        var strongest = selection
            .Score(links)
            .OrderByDescending(link => Math.Abs(link.Scores.Correlation))
            .Take(MostFitted)
            .ToList();
        return strongest.Zip(selection.FitGaussians(strongest), (link, fit) =>
            new OmittedLink(link.Link, fit.Rho, fit.LogLikelihood)
        );
    }

    public static IEnumerable<Warning> Warnings(
        List<OmittedLink> omitted,
        IReadOnlyList<string> names,
        RowWeights weights,
        VineFitSettings settings
    )
    {
        // The test uses BIC, whatever the fit's criterion. It demands a further margin of
        // 2 ln(perils), because one link among many can improve BIC by chance.
        var missed = omitted
            .Where(link => Math.Abs(link.Rho) >= MaterialRho)
            .Where(link =>
                weights.Penalised(link.LogLikelihood, 1, Criterion.Bic) < -2 * Math.Log(names.Count)
            )
            .MaxBy(link => link.LogLikelihood);
        if (missed is not null)
        {
            var field = missed.Link.Given.Count >= settings.Truncation ? "truncation" : "structure";
            yield return new(
                "dependence-left-out",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The {field} leaves out dependence that the data show: "
                        + $"{Vine.EdgeOf(missed.Link, names, PairCopula.Independent)} "
                )
                    + string.Create(
                        CultureInfo.InvariantCulture,
                        $"has a correlation of {missed.Rho:0.00}, and is priced as independent. "
                            + $"Fit without {field} to include it."
                    )
            );
        }
    }
}
