using System.Globalization;
using System.Text;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;

namespace CopulaService.Tests;

/// <summary>
/// Losses drawn from a known model, on which a fit should give back that model's prices.
/// </summary>
/// <param name="Predictions">
/// Each row's true claim probability and mean severity, if rows differ.
/// </param>
internal sealed record PlantedBook(
    VineModel Truth,
    double[][] Losses,
    Predictions[]? Predictions = null
)
{
    public static PlantedBook Draw(VineModel truth, int rows, int seed) =>
        new(truth, Build.Draws(truth, rows, seed: seed));

    /// <summary>
    /// A book in which one rating factor moves every peril's claim rate and severity, by up to
    /// twofold either way. Fitted without its predictions, that would pass for dependence.
    /// </summary>
    public static PlantedBook DrawRated(VineModel truth, int rows, int seed)
    {
        var random = new Random(seed);
        double[] risks =
        [
            .. Enumerable.Range(0, rows).Select(_ => Math.Pow(2, 2 * random.NextDouble() - 1)),
        ];
        var uniforms = Build.Uniforms(truth.Vine, rows, seed);
        var predictions = new List<Predictions>();
        foreach (
            var (column, marginal) in uniforms.Zip(
                truth.Vine.Perils.Select(peril => truth.Marginals[peril])
            )
        )
        {
            var chances = Array.ConvertAll(risks, risk =>
                1 - Math.Pow(1 - marginal.ClaimProbability, risk)
            );
            for (var row = 0; row < rows; row++)
            {
                var top = (1 - column[row]) / chances[row];
                column[row] =
                    top < 1
                        ? risks[row] * marginal.Severity.Quantile(Probability.OfComplement(top))
                        : 0;
            }

            predictions.Add(
                new(
                    chances,
                    Array.ConvertAll(risks, risk =>
                        risk * marginal.Mean / marginal.ClaimProbability
                    )
                )
            );
        }

        return new(truth, uniforms, [.. predictions]);
    }

    /// <summary>
    /// A random vine of three trees, whose perils claim with probabilities from 0.01 to 1.
    /// </summary>
    public static VineModel RandomModel(int seed, int perils)
    {
        var random = new Random(seed);
        var vine = Build.RandomVine(random, perils);
        return Build.ModelOf(
            vine,
            [
                .. vine.Perils.Select(_ =>
                {
                    // Rarer perils cost more, so that each matters to the total.
                    var chance = Math.Min(1, Math.Pow(10, 2.3 * random.NextDouble() - 2));
                    return new Marginal(
                        chance,
                        Build.Severity("lognormal", 7 - Math.Log(chance) / 3, 0.7)
                    );
                }),
            ]
        );
    }

    /// <summary>
    /// The fit's <c>predictions</c> field for the columns of <see cref="ToCsv"/>.
    /// </summary>
    public Dictionary<string, object>? PredictionColumns =>
        Predictions is null
            ? null
            : Truth.Vine.Perils.ToDictionary(
                peril => peril,
                object (peril) =>
                    new { claimProbability = $"p_{peril}", meanSeverity = $"m_{peril}" }
            );

    /// <summary>An amount that was not observed is an empty cell.</summary>
    public string ToCsv()
    {
        var columns = Truth.Vine.Perils.Zip(Losses).ToList();
        foreach (var (peril, predicted) in Truth.Vine.Perils.Zip(Predictions ?? []))
        {
            columns.AddRange(
                ($"p_{peril}", predicted.ClaimProbabilities!),
                ($"m_{peril}", predicted.MeanSeverities!)
            );
        }

        var text = new StringBuilder().AppendJoin(',', columns.Select(column => column.First));
        for (var row = 0; row < Losses[0].Length; row++)
        {
            text.Append('\n')
                .AppendJoin(
                    ',',
                    columns
                        .Select(column => column.Second[row])
                        .Select(value =>
                            double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture)
                        )
                );
        }

        return text.ToString();
    }
}
