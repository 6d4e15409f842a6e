using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Uncertainty;
using CopulaService.Domain.Vines;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>The size of a book (a table of policies), taken from its dataset's summary.</summary>
/// <param name="MeanClaims">The number of claims of an average peril.</param>
/// <param name="HasPredictions">Whether predictions, counts or terms make each row its own.</param>
internal sealed record BookSize(
    int Rows,
    int Perils,
    double MeanClaims,
    bool HasZeros,
    bool HasPredictions
)
{
    /// <summary>The perils whose marginals are fitted before their rows can be ranked.</summary>
    public IReadOnlyList<RecordedPerilSize> Recorded { get; init; } = [];

    /// <summary>The rows of the claims listing, or 0 without one.</summary>
    public int ListedClaims { get; init; }

    /// <summary>
    /// Estimates how many distinct rows a likelihood over this many perils must evaluate. All rows
    /// with no claim count as one, unless their predictions differ.
    /// </summary>
    public double DistinctRows(int perils) =>
        HasPredictions ? Rows : Math.Min(Rows, perils * MeanClaims);
}

/// <summary>The size of a peril that has a count or terms.</summary>
/// <param name="PaidRows">The rows with a loss.</param>
/// <param name="LargestCount">0 if it has no count.</param>
internal sealed record RecordedPerilSize(int PaidRows, double LargestCount, bool HasDeductibles);

/// <summary>What work on a vine costs, from measurements on one core.</summary>
internal static class VineCosts
{
    // How much more a row costs when its likelihood is integrated over zeros.
    private const double IntegrationFactor = 2.5;

    // A draw for a measure of dependence costs this share of an ordinary draw, because it is
    // neither turned into losses nor stored.
    private const double MeasuringShare = 0.4;

    /// <summary>
    /// The cost of drawing rows. Each dependent edge needs its conditional distribution function
    /// (h-function) and the inverse.
    /// </summary>
    public static Cost Drawing(double rows, Vine vine) =>
        new(rows * (0.05e-6 * vine.Count + 0.1e-6 * DependentEdges(vine)));

    /// <summary>
    /// The cost of fitting pair copulas. With predictions, every row is an interval, whose
    /// probability takes several cdfs in place of one density.
    /// </summary>
    public static Cost FittingPairs(
        double fits,
        double distinctRows,
        bool hasPredictions = false
    ) => new(fits * distinctRows * (hasPredictions ? 2.4e-6 : 0.8e-6));

    /// <summary>
    /// The cost of the trees that are certain to be fitted. Whether further trees improve the fit
    /// cannot be known in advance.
    /// </summary>
    public static Cost Fitting(BookSize book, VineFitSettings settings)
    {
        var cost = Ranking(book);
        for (var tree = 1; tree <= settings.FewestTrees(book.Perils); tree++)
        {
            var fits =
                (book.Perils - tree)
                * settings.Choice.Families.Count
                * (tree > 1 && book.HasZeros ? IntegrationFactor : 1);
            cost += FittingPairs(fits, book.DistinctRows(tree + 1), book.HasPredictions);
        }

        return cost;
    }

    /// <summary>Scoring an edge costs about as much as fitting one family to it.</summary>
    public static Cost Scoring(BookSize book, Vine vine) =>
        Ranking(book)
        + FittingPairs(
            DependentEdges(vine) * (book.HasZeros ? IntegrationFactor : 1),
            book.DistinctRows(vine.Count),
            book.HasPredictions
        );

    /// <summary>
    /// Terms on the whole policy need an integral, which grows with the pairs of perils and their
    /// chance of claiming. Without them a quote is in closed form.
    /// </summary>
    public static Cost Quoting(int policies, VineModel model, bool hasPolicyTerms)
    {
        var size = model.Vine.Count / 6.0;
        var chance = model
            .Marginals.Values.Select(marginal => marginal.ClaimProbability)
            .DefaultIfEmpty()
            .Average();

        var tables = TabulatingSeconds(model);
        return new(
            policies
                * (
                    hasPolicyTerms
                        ? size * size * (0.3e-3 + 2e-3 * chance) + tables
                        : size * 0.02e-3
                )
        );
    }

    /// <summary>
    /// One policy's compound totals are tabulated on grids that grow with their counts.
    /// </summary>
    public static double TabulatingSeconds(VineModel model) =>
        model.Marginals.Values.Sum(marginal =>
            marginal.Frequency is { } counts ? 0.1e-3 + 0.03e-3 * counts.Mean : 0
        );

    /// <summary>
    /// The vine is drawn once for tau, and once in each tail of each peril. Each pair's tau needs a
    /// sort.
    /// </summary>
    public static Cost Dependence(Vine vine, int? pointsAsked = null)
    {
        double points = pointsAsked ?? VineDependence.PointsFor(vine.Count);
        var pairs = vine.Count * (vine.Count - 1) / 2;
        return Drawing(MeasuringShare * points * (2 * vine.Count + 1), vine)
            + new Cost(0.05e-6 * pairs * points);
    }

    /// <summary>The vine is drawn once for each peril, given that it claims.</summary>
    public static Cost JointClaimRatios(Vine vine, int points = 16_384) =>
        Drawing(MeasuringShare * points * vine.Count, vine);

    public static Cost RoughMeasures(Vine vine) =>
        Dependence(vine, PairMeasures.RoughPoints)
        + JointClaimRatios(vine, PairMeasures.RoughPoints);

    /// <summary>
    /// A replicate has 63% of the distinct rows, starts from the fit's estimates and is not
    /// checked. Each takes one thread, so all of the work can be shared.
    /// </summary>
    public static Cost Replicate(Cost fit) =>
        new(0.5 * (fit.SharedSeconds + fit.SerialSeconds) + 0.01);

    public static Cost Exceedance(Vine vine) =>
        Drawing(MeasuringShare * PolicyExceedance.YearsFor(vine.Count), vine);

    private static Cost Ranking(BookSize book)
    {
        var matching = book.ListedClaims == 0 ? 0 : 1e-6 * (book.Rows + book.ListedClaims);
        var cost = new Cost(0.15e-6 * book.Rows * book.Perils, matching);
        foreach (var peril in book.Recorded)
        {
            cost += FittingRecorded(book, peril);
        }

        return cost;
    }

    // From counts of operations. The searches make some 500 passes over the claims and, under
    // deductibles, over the rows. Without a listing, each pass also adds up the claims for every
    // count. Each row that claims then needs a table of its total, which grows with its count.
    private static Cost FittingRecorded(BookSize book, RecordedPerilSize peril)
    {
        var sums =
            Math.Min(peril.LargestCount, peril.PaidRows) * (peril.LargestCount > 100 ? 0.04 : 0.01);
        var searches =
            10e-6 * Math.Max(peril.PaidRows, book.ListedClaims / book.Recorded.Count)
            + (peril.HasDeductibles ? 10e-6 : 1e-6) * book.Rows
            + (book.ListedClaims == 0 ? sums : 0);
        var table =
            peril.LargestCount == 0 ? 0 : 100e-6 + 2e-6 * Math.Min(peril.LargestCount, 1000);
        return new Cost(table * peril.PaidRows)
            + new Cost(searches / 2, searches / 2 / book.Recorded.Count);
    }

    private static int DependentEdges(Vine vine) =>
        vine.Edges.Count(edge => !edge.Copula.IsIndependence);
}
