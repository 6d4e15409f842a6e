using System.Numerics;
using System.Runtime.InteropServices;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Turns a row into the few cells on which a link's copula is judged. Points are drawn inside the
/// row's intervals with the link independent, and each puts the link's two perils in a cell. Every
/// family and parameter is then tried on those cells, so a stratified few are kept to stand for
/// all. It holds one thread's working space.
/// </summary>
/// <param name="typicalInformation">
/// The Fisher information on a correlation in an average row.
/// </param>
internal sealed class RowCells(RowSampler sampler, double typicalInformation)
{
    // A merged row's error is multiplied by its weight, so its points are in proportion to that.
    private const double PointsPerWeight = 0.25;
    private const int MostPoints = 1 << 17;

    // A row with uneven weights takes more points, up to this many, to reach this relative
    // variance.
    private const int MostPointsIfUneven = 256;
    private const double WeightTolerance = 0.03;

    // The share of a row's information that keeping few cells may turn into noise.
    private const double NoiseTolerance = 0.01;
    private const double MostCellsOfOneRow = 4;
    private const int MostCells = 4096;
    private const int FewestCellsToFavourOutliers = 32;

    private readonly PointWeights _weights = new();
    private readonly List<Drawn> _drawn = [];
    private Lanes[] _products = [];
    private int[] _order = [];
    private Cell[] _kept = [];

    /// <summary>Adds the row's cells, unless the trees below already rule the row out.</summary>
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

    // A weak Gaussian copula has density 1 + ρxy in the cell's normal scores x and y. So the mean
    // of xy is what the row says about ρ, and its spread is the noise in judging by one cell.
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

    // With m stratified cells the noise is about spread/m², and merged rows multiply it by their
    // weight.
    private int CellsNeeded(double weight, double meanProduct, double spread)
    {
        var information = meanProduct * meanProduct + typicalInformation;
        var wanted =
            Math.Sqrt(Math.Max(weight, 1))
            * Math.Min(Math.Sqrt(spread / (NoiseTolerance * information)), MostCellsOfOneRow);
        return (int)
            BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(Math.Ceiling(wanted), 1, MostCells));
    }

    // Lays the points out in order of xy, and takes one from each of so many equal strata. A row
    // that keeps many takes its outliers more often, with less weight: they hold most of its noise.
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
            // Neighbouring strata err in opposite directions.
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
