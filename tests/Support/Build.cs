using CopulaService.Domain.Copulas;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Vines;

namespace CopulaService.Tests;

/// <summary>Short ways to write the models that tests need.</summary>
internal static class Build
{
    public static PairCopula Copula(string family, params double[] parameters) =>
        new(CopulaCatalogue.Find(family, "family"), parameters);

    public static PairCopula Rotated(this PairCopula copula, int rotation) =>
        new(copula.Family, copula.Parameters, rotation);

    /// <summary>
    /// An edge between perils named by single letters: "ac|b" is a and c given b.
    /// </summary>
    public static VineEdge Edge(string letters, PairCopula copula) =>
        new(
            $"{letters[0]}",
            $"{letters[1]}",
            [.. letters.Skip(3).Select(letter => $"{letter}")],
            copula
        );

    public static Vine VineOf(string letters, params VineEdge[] edges) =>
        new([.. letters.Select(letter => $"{letter}")], edges);

    public static Distribution Severity(string family, params double[] parameters) =>
        Distribution.Create(
            family,
            DistributionCatalogue
                .Find(family)
                .Parameters.Select(parameter => parameter.Name)
                .Zip(parameters)
                .ToDictionary()
        );

    public static VineModel ModelOf(Vine vine, params Marginal[] marginals) =>
        new(vine, vine.Perils.Zip(marginals).ToDictionary());

    /// <summary>Plain draws by column, in the order of the perils.</summary>
    public static double[][] Draws(
        VineModel model,
        int count,
        SampleScale scale = SampleScale.Loss,
        long seed = 1,
        params Condition[] given
    )
    {
        var table = new ModelSampler(model, scale, given, null)
            .Draw(count, seed, Work.Default)
            .Table;
        return [.. Enumerable.Range(0, table.ColumnCount).Select(table.Column)];
    }

    public static double[][] Uniforms(Vine vine, int count, long seed = 1) =>
        Draws(ModelOf(vine), count, SampleScale.Uniform, seed);

    /// <summary>
    /// A vine of random structure, with random families, rotations and strengths in its first
    /// trees.
    /// </summary>
    public static Vine RandomVine(Random random, int perils, int trees = 3)
    {
        string[] names = [.. Enumerable.Range(0, perils).Select(peril => $"{(char)('a' + peril)}")];
        var edges = new List<VineEdge>();
        var allowed = Link.Among([.. Enumerable.Range(0, perils)], default);
        for (var tree = 1; tree <= trees; tree++)
        {
            var links = Forest.Span([.. allowed.OrderBy(_ => random.Next())]);
            foreach (var link in links)
            {
                var family = CopulaCatalogue.Defaults[
                    random.Next(1, CopulaCatalogue.Defaults.Count)
                ];
                var copula = new PairCopula(
                    family,
                    family.StartingPoint((0.05 + 0.55 * random.NextDouble()) / tree),
                    90 * random.Next(4)
                );
                edges.Add(Vine.EdgeOf(link, names, copula));
            }

            allowed = Link.Above(links);
        }

        return new(names, edges);
    }
}
