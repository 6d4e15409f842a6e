using System.Text;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Vines;

namespace CopulaService.Api.Demo;

/// <summary>
/// An invented book of UK home insurance. Each row is a policy, with its exposure (the share of a
/// year that it ran), its losses and a rating model's predictions.
/// </summary>
internal static class HomeBook
{
    private static readonly (
        string Name,
        double ClaimProbability,
        double MeanSeverity,
        double Sigma
    )[] Risks =
    [
        ("flood", 0.015, 9000, 1.1),
        ("subsidence", 0.008, 11_000, 0.9),
        ("storm", 0.03, 1800, 1.0),
        ("escape_of_water", 0.045, 2700, 1.0),
        ("fire", 0.005, 10_000, 1.2),
        ("theft", 0.02, 1900, 0.8),
    ];

    private static readonly Distribution[] UnitSeverities = Array.ConvertAll(Risks, risk =>
        Distribution.Create(
            "lognormal",
            new Dictionary<string, double>
            {
                ["mu"] = -risk.Sigma * risk.Sigma / 2,
                ["sigma"] = risk.Sigma,
            }
        )
    );

    public static IReadOnlyList<string> Perils { get; } = [.. Risks.Select(risk => risk.Name)];

    public static IReadOnlyList<string> Regions { get; } = ["north", "east", "south", "west"];

    /// <summary>A peril's usual claim probability, with losses whose mean is 1.</summary>
    public static Marginal UnitMarginal(int peril) =>
        new(Risks[peril].ClaimProbability, UnitSeverities[peril]);

    public static double MeanSeverity(int peril) => Risks[peril].MeanSeverity;

    /// <summary>Each row's rank on each peril, drawn from the book's vine.</summary>
    public static DrawTable Ranks(int rows, int seed)
    {
        var vine = new Vine(
            Perils,
            [
                Edge("flood", "subsidence", "gumbel", 1.6),
                Edge("flood", "storm", "gumbel", 1.3),
                Edge("storm", "escape_of_water", "frank", 3),
                Edge("fire", "theft", "joe", 1.1),
            ]
        );
        return new ModelSampler(
            new(vine, new Dictionary<string, Marginal>()),
            SampleScale.Uniform,
            [],
            null
        )
            .Draw(rows, seed, Work.Default)
            .Table;
    }

    public static string Csv(int policies)
    {
        var uniforms = Ranks(policies, seed: 1);
        var random = new RandomStream(2);
        var csv = new StringBuilder().AppendJoin(
            ',',
            [
                "policy",
                "exposure",
                .. Perils,
                .. Perils.SelectMany(p => new[] { $"p_{p}", $"m_{p}" }),
            ]
        );
        for (var row = 0; row < policies; row++)
        {
            // Most policies run a full year. Low-lying homes claim more often on every peril, and
            // larger ones claim more.
            var exposure = Math.Min(1, Math.Round(0.25 + 4 * random.NextUniform(), 2));
            var (hazard, size) = (
                0.5 + random.NextIndex(5) / 4.0,
                0.7 + random.NextIndex(7) / 10.0
            );
            var predictions = Array.ConvertAll(Risks, risk =>
                new[]
                {
                    Math.Round(risk.ClaimProbability * hazard, 6),
                    Math.Round(risk.MeanSeverity * size),
                }
            );
            var losses = predictions.Select(
                (prediction, peril) =>
                    Math.Round(
                        prediction[1]
                            * new Marginal(prediction[0], UnitSeverities[peril])
                                .ForExposure(exposure)
                                .Loss(Probability.Of(uniforms[row][peril]))
                                .First(),
                        2
                    )
            );
            csv.Append("\nH")
                .Append(row + 1)
                .Append(',')
                .AppendJoin(
                    ',',
                    losses.Prepend(exposure).Concat(predictions.SelectMany(pair => pair))
                );
        }

        return csv.Append('\n').ToString();
    }

    /// <summary>The same book, with a region for each policy.</summary>
    public static string CsvWithRegions(int policies) =>
        string.Concat(
            Rows(policies)
                .Select(
                    (cells, row) =>
                        string.Join(
                            ',',
                            cells.Append(row == 0 ? "region" : Regions[row % Regions.Count])
                        ) + '\n'
                )
        );

    /// <summary>The same book as a policy system holds it, without its losses.</summary>
    public static string PoliciesCsv(int policies) =>
        string.Join('\n', Rows(policies).Select(row => $"{row[0]},{row[1]}"));

    /// <summary>Its losses as a claims system lists them.</summary>
    public static string ClaimsCsv(int policies) =>
        string.Join(
            '\n',
            Rows(policies)
                .Skip(1)
                .SelectMany(row =>
                    Perils
                        .Zip(row[2..])
                        .Where(loss => loss.Second != "0")
                        .Select(loss => $"{row[0]},{loss.First},{loss.Second}")
                )
                .Prepend("policy,peril,amount")
        );

    private static IEnumerable<string[]> Rows(int policies) =>
        Csv(policies).TrimEnd().Split('\n').Select(line => line.Split(','));

    private static VineEdge Edge(string first, string second, string family, double theta) =>
        new(
            first,
            second,
            [],
            new PairCopula(family, new Dictionary<string, double> { ["theta"] = theta })
        );
}
