using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>The report's sections on amounts: each peril's loss, and a policy's total.</summary>
internal static class LossSections
{
    private static readonly double[] TabledPeriods = [10, 50, 200, 1000, 5000];

    public static Section Marginals(
        VineModel model,
        IReadOnlyDictionary<string, MarginalEvidence>? evidence
    )
    {
        var perils = model
            .Vine.Perils.Where(model.Marginals.ContainsKey)
            .Select(peril =>
                (
                    Name: peril,
                    Marginal: model.Marginals[peril],
                    Fit: evidence?.GetValueOrDefault(peril)
                )
            )
            .ToList();
        List<Block> blocks = [.. Missing(model, "Each pricing request must give them one.")];
        if (
            perils
                .Where(peril => double.IsInfinity(peril.Marginal.Mean))
                .Select(peril => peril.Name)
                .ToList()
            is [_, ..] unbounded
        )
        {
            blocks.Add(
                new Notice(
                    "Infinite mean.",
                    "These perils have no expected loss without a limit: "
                        + $"{string.Join(", ", unbounded)}."
                )
            );
        }

        if (perils.Count > 0)
        {
            blocks.Add(
                new Table(
                    2,
                    [
                        "Peril",
                        "Severity",
                        "Claim probability",
                        "Claims",
                        "Observed mean",
                        "Model mean",
                        "Annual loss",
                    ],
                    [.. perils.Select(peril => Describe(peril.Name, peril.Marginal, peril.Fit))]
                )
            );
            blocks.Add(
                new Paragraph(
                    "The loss that one claim in so many exceeds. The line is the model"
                        + (
                            evidence is null
                                ? "; an imported version has no claims to set beside it."
                                : ", and the dots are the claims."
                        )
                )
            );
            blocks.Add(
                new Figures(
                    3,
                    [
                        .. perils.Select(peril => new Figure(
                            peril.Name,
                            Plot(peril.Marginal.Severity, peril.Fit)
                        )),
                    ]
                )
            );
        }

        return new("Marginals", [.. blocks]);
    }

    public static Section Exceedance(VineModel model, Work work)
    {
        const string Heading = "Exceedance against independence";
        if (
            Missing(model, "Without them there is no total loss, and so no curve.") is [var missing]
        )
        {
            return new(Heading, missing);
        }

        var (years, vine, independent) = PolicyExceedance.Of(model, work);
        var unit = model.Population == Population.All ? "policy-year" : "joint claim";
        var chart = new Chart($"exceeded in one {unit} in …", "loss on all perils")
        {
            XScale = Scale.Logarithmic,
        }
            .Line("this model", vine.Curve())
            .Baseline("independence", independent.Curve());
        return new(
            Heading,
            new Paragraph(
                $"The loss of one {unit} with the marginals above, before any deductible or limit, "
                    + $"from {years:N0} simulations. "
                    + "Dependence leaves the mean alone: it changes how losses gather in the same "
                    + "year. "
                    + "A whole book's curve depends on what its policies share, and comes from the "
                    + "aggregate route."
            ),
            new Figures(1, new Figure("Loss by return period", chart.Draw(800, 300))),
            new Table(
                1,
                ["Return period", "This model", "Independence", "Change"],
                [
                    .. TabledPeriods.Select(period =>
                        new[]
                        {
                            $"1 in {period:N0}",
                            Number(vine.At(period)),
                            Number(independent.At(period)),
                            independent.At(period) > 0
                            && vine.At(period) / independent.At(period) is var ratio
                            && double.IsFinite(ratio)
                                ? $"{ratio - 1:+0%;-0%;0%}"
                                : Number(null),
                        }
                    ),
                ]
            )
        );
    }

    private static Notice[] Missing(VineModel model, string consequence) =>
        model.PerilsWithoutMarginal is [_, ..] perils
            ?
            [
                new(
                    "No marginal.",
                    $"The document has none for {string.Join(", ", perils)}. {consequence}"
                ),
            ]
            : [];

    private static string[] Describe(string peril, Marginal marginal, MarginalEvidence? fit) =>
        [
            peril,
            Describe(marginal.Severity),
            Percent(marginal.ClaimProbability),
            Number(fit?.Claims),
            Number(fit?.ObservedMean),
            Number(marginal.Severity.PositiveMean),
            Number(marginal.Mean),
        ];

    private static string Describe(Distribution severity) =>
        severity.Values is { } values
            ? $"{severity.Family} ({values.Count:N0} values)"
            : $"{severity.Family} ({Parameters(severity.Parameters)})"
                + (severity.Body is { } body ? $" over {Describe(body)}" : "");

    private static Svg Plot(Distribution severity, MarginalEvidence? fit)
    {
        var periods = Enumerable.Range(1, 30).Select(step => Math.Pow(10, step / 10.0));

        // A point whose return period exceeds the number of claims would only repeat the largest
        // claim, so it is left out.
        var observed = fit
            ?.Quantiles.Select(point => (Period: 1 / (1 - point.Level), point.Observed))
            .Where(dot => dot.Period <= fit.Claims);
        return new Chart("one claim in …", "") { XScale = Scale.Logarithmic }
            .Line(
                null,
                periods.Select(period =>
                    (period, severity.Quantile(Probability.OfComplement(1 / period)))
                )
            )
            .Dots(null, observed ?? [], Chart.DataColour)
            .Draw(257, 170);
    }
}
