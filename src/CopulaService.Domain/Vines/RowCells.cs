using System.Numerics;
using System.Runtime.InteropServices;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Turns a row into a few weighted cells, on which a link's copula is fitted. A cell is a
/// rectangle: one interval of conditional rank for each of the link's two perils.
///
/// Points are drawn inside the row's intervals as if the link were independent, and each point
/// gives one cell. The fit evaluates every family and parameter on the cells, so only a small
/// stratified sample of them is kept. An instance holds working space for one thread.
/// </summary>
/// <param name="typicalInformation">
/// The Fisher information that an average row gives about a correlation.
/// </param>
internal sealed class RowCells(RowSampler sampler, double typicalInformation)
{
    // A merged row's error is multiplied by its weight, so the number of its points is proportional
    // to that weight.
    private const double PointsPerWeight = 0.25;
    private const int MostPoints = 1 << 17;

    // If the points' weights are uneven, more points are drawn, up to this many, until the mean
    // weight's relative variance is within the tolerance.
    private const int MostPointsIfUneven = 256;
    private const double WeightTolerance = 0.03;

    // Keeping only a few cells adds noise, which may be up to this share of the row's information.
    private const double NoiseTolerance = 0.01;
    private const double MostCellsOfOneRow = 4;
    private const int MostCells = 4096;
    private const int FewestCellsToFavourOutliers = 32;

    private readonly PointWeights _weights = new();
    private readonly List<Drawn> _drawn = [];
    private Lanes[] _products = [];
    private int[] _order = [];
    private Cell[] _kept = [];

    /// <summary>
    /// Adds the row's cells, unless the lower trees give the row a likelihood of 0.
    /// </summary>
    public void AddTo(MixedCells cells, int row, double weight)
    {
        var random = sampler.Select(row);
        _drawn.Clear();
        _weights.Draw(
            Draw,
            Math.Min(PointsPerWeight * weight, MostPoints),
            MostPointsIfUneven,
            WeightTolerance
        );
        if (double.IsFinite(_weights.LogMean))
        {
            var (meanProduct, spread) = Moments();
            cells.Add(
                Keep(
                    CellsNeeded(weight, meanProduct, spread),
                    meanProduct,
                    weight,
                    random.NextUniform()
                )
            );
        }
    }

    private Lanes Draw(int vector)
    {
        var logWeights = sampler.Draw(vector);
        var (first, second) = (sampler.ConditionalInterval(0), sampler.ConditionalInterval(1));
        _drawn.Add(new(first.Lower, first.Upper, second.Lower, second.Upper));
        return logWeights;
    }

    // For small ρ, a Gaussian copula's density is about 1 + ρxy, where x and y are a cell's normal
    // scores. So the mean of xy is the row's evidence about ρ. The spread approximates the variance
    // of xy, which is the noise that keeping only one cell would add.
    private (double MeanProduct, double Spread) Moments()
    {
        if (_products.Length < _drawn.Count)
        {
            (_products, _order) = (new Lanes[_drawn.Count], new int[_drawn.Count * Width]);
        }

        var sums = default(ScoreSums);
        for (var i = 0; i < _drawn.Count; i++)
        {
            var x = StandardNormal.MeanBetween(_drawn[i].FirstLower, _drawn[i].FirstUpper);
            var y = StandardNormal.MeanBetween(_drawn[i].SecondLower, _drawn[i].SecondUpper);
            sums.Add(x, y, _weights.Shares[i]);
            _products[i] = x * y;
        }

        var moments = sums.Moments;
        var spread =
            moments.FirstVariance * moments.SecondSquare
            + moments.SecondVariance * moments.FirstSquare;
        return (moments.Product, Math.Max(spread, 0));
    }

    // With m stratified cells the noise is about spread/m². Merging rows multiplies it by their
    // weight, so m grows with the square root of the weight.
    private int CellsNeeded(double weight, double meanProduct, double spread)
    {
        var information = meanProduct * meanProduct + typicalInformation;
        var wanted =
            Math.Sqrt(Math.Max(weight, 1))
            * Math.Min(Math.Sqrt(spread / (NoiseTolerance * information)), MostCellsOfOneRow);
        return (int)
            BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(Math.Ceiling(wanted), 1, MostCells));
    }

    // Sorts the points by xy, cuts them into strata of equal weight, and keeps one point from each.
    // Most of the noise comes from points whose xy is far from the mean. So when many cells are
    // kept, those points are chosen more often and given less weight.
    private Span<Cell> Keep(int count, double meanProduct, double weight, double offset)
    {
        var points = _drawn.Count * Width;
        var shares = _weights.Shares.Scalars();
        if (_kept.Length < count)
        {
            _kept = new Cell[count];
        }

        var kept = _kept.AsSpan(0, Math.Min(count, points));
        if (count >= points)
        {
            for (var point = 0; point < points; point++)
            {
                kept[point] = CellAt(point, weight * shares[point]);
            }

            return kept;
        }

        var products = _products.Scalars()[..points];
        var order = _order.AsSpan(0, points);
        var deviation = 0.0;
        for (var point = 0; point < points; point++)
        {
            order[point] = point;
            deviation += shares[point] * Math.Abs(products[point] - meanProduct);
        }

        products.Sort(order);
        var favour = count >= FewestCellsToFavourOutliers && deviation > 0 ? 1 / deviation : 0;
        var (rank, passed, importance, total) = (-1, 0.0, 1.0, 0.0);
        for (var stratum = 0; stratum < count; stratum++)
        {
            // The offset is mirrored in every other stratum, so that the errors of neighbours tend
            // to cancel.
            var target =
                (stratum + (stratum % 2 == 0 ? offset : 1 - offset))
                / count
                * (1 + favour * deviation);
            while (passed <= target && rank < points - 1)
            {
                importance = 1 + favour * Math.Abs(products[++rank] - meanProduct);
                passed += shares[order[rank]] * importance;
            }

            kept[stratum] = CellAt(order[rank], 1 / importance);
            total += 1 / importance;
        }

        foreach (ref var cell in kept)
        {
            cell.Weight *= weight / total;
        }

        return kept;
    }

    private Cell CellAt(int point, double weight)
    {
        var (vector, lane) = Math.DivRem(point, Width);
        ref var drawn = ref CollectionsMarshal.AsSpan(_drawn)[vector];
        return new(
            drawn.FirstLower[lane],
            drawn.FirstUpper[lane],
            drawn.SecondLower[lane],
            drawn.SecondUpper[lane],
            weight
        );
    }

    private readonly record struct Drawn(
        ProbabilityLanes FirstLower,
        ProbabilityLanes FirstUpper,
        ProbabilityLanes SecondLower,
        ProbabilityLanes SecondUpper
    );
}
