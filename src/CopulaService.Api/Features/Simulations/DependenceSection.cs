using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Pages.Charts;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Simulations;

/// <summary>The part of a simulation's report that shows how its variables move together.</summary>
internal static class DependenceSection
{
    private const int MaxCorrelated = 64;
    private const int MaxScatters = 9;
    private const int MaxPoints = 500;

    /// <param name="valuesOf">Every simulation of a variable, by its name.</param>
    public static Section Of(
        SimulationRequest request,
        SimulationResponse result,
        Func<string, double[]> valuesOf
    )
    {
        var (names, matrix) = (result.RankCorrelation.Variables, result.RankCorrelation.Matrix);
        var coupled = request
            .Steps.Select(step => step.To)
            .OfType<IReadOnlyList<string>>()
            .ToList();
        var pairs = names
            .SelectMany(
                (first, a) =>
                    names
                        .Select((second, b) => (First: first, Second: second, Rho: matrix[a][b]))
                        .Skip(a + 1)
            )
            .Where(pair => pair.Rho is not null)
            .OrderByDescending(pair =>
                coupled.Exists(listed =>
                    listed.Contains(pair.First) && listed.Contains(pair.Second)
                )
            )
            .ThenByDescending(pair => Math.Abs(pair.Rho!.Value))
            .Take(MaxScatters)
            .ToList();
        if (pairs.Count == 0)
        {
            return new(
                "Dependence",
                new Paragraph("Fewer than two variables vary, so there is none to show.")
            );
        }

        var (random, skipped) = (
            new RandomStream(result.Seed),
            Math.Max(names.Count - MaxCorrelated, 0)
        );
        int[] rows = [.. random.Permutation(result.Simulations).Take(MaxPoints)];
        return new(
            "Dependence",
            new Heatmap(
                $"Spearman's ρ of every pair.{SimulationReport.OnlyLast(MaxCorrelated, result)}",
                [.. names.Skip(skipped)],
                (a, b) => matrix[skipped + a][skipped + b]
            ),
            new Paragraph(
                $"The ranks of {rows.Length} simulations, with ties broken at random. "
                    + "Pairs under a copula come first, then the strongest."
            ),
            new Figures(
                3,
                [
                    .. pairs.Select(pair => new Figure(
                        $"ρ = {Fixed(pair.Rho, 2)}",
                        Chart.Ranks(
                            pair.First,
                            pair.Second,
                            Ranks(pair.First).Zip(Ranks(pair.Second)),
                            Chart.ModelColour,
                            257
                        )
                    )),
                ]
            )
        );

        double[] Ranks(string name)
        {
            var values = valuesOf(name);
            return RankShares.Of(Array.ConvertAll(rows, row => values[row]), random);
        }
    }
}
