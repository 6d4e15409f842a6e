using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <param name="Marginals">How each peril's severity was chosen, by name.</param>
internal sealed record FittedModel(
    VineModel Model, FittedVine Vine, IReadOnlyDictionary<string, MarginalEvidence> Marginals, IReadOnlyList<Warning> Warnings);

/// <summary>A book's losses, one row a policy and one column a peril, from which a whole model is fitted.</summary>
/// <param name="losses">For each peril; none is negative.</param>
/// <param name="exposures">All positive; null for one unit each.</param>
internal sealed class LossExperience(IReadOnlyList<string> perils, IReadOnlyList<double[]> losses, double[]? exposures)
{
    private const int FewestRows = 10;
    private const int FewRows = 100;
    private const double WideVariation = 0.3;

    public int Rows => losses[0].Length;

    public IReadOnlyList<double>? Exposures => exposures;

    public Observations Observe(Work work)
    {
        if (Rows < FewestRows)
        {
            throw ProblemException.Impossible(
                "too-few-rows", "datasetId", $"There are {Rows} usable rows, and at least {FewestRows} are needed.");
        }

        return Observations.Rank(perils, losses, exposures, work);
    }

    public FittedModel Fit(VineFitSettings settings, Work work)
    {
        var data = Observe(work);
        for (var peril = 0; peril < perils.Count; peril++)
        {
            if (!losses[peril].AsSpan().ContainsAnyExcept(losses[peril][0]))
            {
                throw ProblemException.Impossible(
                    "constant-column",
                    $"perils[{peril}]",
                    $"The column '{perils[peril]}' is {losses[peril][0]} in every row, so it can show no dependence. Leave it out.");
            }
        }

        var marginals = work.Select([.. Enumerable.Range(0, perils.Count)], peril => ProblemException.Within(
            $"perils[{peril}]", () => MarginalFitter.Fit(perils[peril], losses[peril], exposures, work.Cancellation)));
        var vine = new VineFitter(data, settings, work).Fit();
        return new(
            new(vine.Vine, perils.Zip(marginals, (peril, fit) => (peril, fit.Marginal)).ToDictionary()),
            vine,
            perils.Zip(marginals, (peril, fit) => (peril, fit.Evidence)).ToDictionary(),
            [.. Warnings(data), .. vine.Warnings, .. marginals.SelectMany(fit => fit.Warnings)]);
    }

    private IEnumerable<Warning> Warnings(Observations data)
    {
        if (Rows < FewRows)
        {
            yield return new("few-rows", $"With {Rows} rows, the choice of families and their tails is little better than a guess.");
        }

        // n/n_eff = 1 + the squared coefficient of variation of the weights.
        if (Rows / data.Weights.EffectiveRows > 1 + WideVariation * WideVariation)
        {
            yield return new(
                "exposure-varies",
                "Exposure varies widely. Longer policies claim more on every peril, which looks like dependence, "
                + "and weights do not remove that. Fit with predictions to take it out.");
        }
    }
}
