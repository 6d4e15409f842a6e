using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Api.Hosting;

/// <summary>Rough seconds of processor time, from measurements on one core. They only decide where a request runs.</summary>
internal static class Costs
{
    // How much more a row costs when its likelihood is integrated over zeros.
    private const double Integration = 2.5;

    /// <summary>Formatting numbers as JSON or CSV.</summary>
    public static double Writing(double values) => 0.4e-6 * values;

    /// <summary>Drawing from a vine, where each edge that is not independent costs an h-function and its inverse.</summary>
    public static double Drawing(int rows, Vine vine) =>
        rows * (0.05e-6 * vine.Count + 0.1e-6 * vine.Edges.Count(edge => !edge.Copula.IsIndependence));

    /// <summary>A conditional expectation on several conditions, if it needs every point that it may take.</summary>
    public static double Conditioning(Vine vine) => Drawing(1 << 18, vine);

    /// <summary>Ranking columns, where a value is one peril of one row.</summary>
    public static double Ranking(double values) => 0.15e-6 * values;

    /// <summary>Fitting pair copulas. With predictions every row is an interval, which costs cdfs in place of a density.</summary>
    public static double Fitting(double fits, double distinctRows, bool hasPredictions = false) =>
        fits * distinctRows * (hasPredictions ? 2.4e-6 : 0.8e-6);

    /// <summary>Fitting the trees that are certain to be tried. How many more will pay cannot be known.</summary>
    public static double FittingVine(LossExperience book, VineFitSettings settings) =>
        Ranking((double)book.Rows * book.PerilCount)
        + Enumerable.Range(1, settings.FewestTrees(book.PerilCount)).Sum(tree => Fitting(
            (book.PerilCount - tree) * settings.Choice.Families.Count * (tree > 1 && book.HasZeros ? Integration : 1),
            book.DistinctRows(among: tree + 1),
            book.HasPredictions));

    /// <summary>Scoring an edge costs about as much as fitting one family to it.</summary>
    public static double Scoring(LossExperience book, Vine vine) =>
        Ranking((double)book.Rows * vine.Count) + Fitting(
            vine.Edges.Count(edge => !edge.Copula.IsIndependence) * (book.HasZeros ? Integration : 1),
            book.DistinctRows(among: vine.Count),
            book.HasPredictions);

    /// <summary>
    /// Terms on the whole policy need an integral, which grows with the pairs of perils and their chance of claiming:
    /// for six perils, 0.35 ms at a home's probabilities and 2.3 ms when all are 1. Without them a quote is in closed form.
    /// </summary>
    public static double Quoting(int policies, VineModel model, bool hasPolicyTerms)
    {
        var size = model.Vine.Count / 6.0;
        var chance = model.Marginals.Values.Select(marginal => marginal.ClaimProbability).DefaultIfEmpty().Average();
        return policies * (hasPolicyTerms ? size * size * (0.3e-3 + 2e-3 * chance) : size * 0.02e-3);
    }
}
