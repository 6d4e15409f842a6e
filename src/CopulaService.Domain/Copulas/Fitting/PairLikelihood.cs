using System.Buffers;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// The log-likelihood of one family and rotation on a sample, keeping its coordinates between trials. A cell's likelihood is a
/// density, a difference of h-functions or a rectangle's probability, over the interval widths, so independence scores 0.
/// </summary>
internal sealed class PairLikelihood(PairSample sample) : IDisposable
{
    private readonly PreparedSide[] _firsts = [.. sample.Groups.Select(group => new PreparedSide(group.First))];
    private readonly PreparedSide[] _seconds = [.. sample.Groups.Select(group => new PreparedSide(group.Second))];
    private double _preparationKey = double.NaN;

    public static double Of(PairCopula copula, PairSample sample)
    {
        using var likelihood = new PairLikelihood(sample);
        return likelihood.Evaluate(copula);
    }

    public double Evaluate(PairCopula copula)
    {
        if (copula.IsIndependence)
        {
            return 0;
        }

        var kernel = Prepare(copula);
        var total = 0.0;
        for (var group = 0; group < _firsts.Length; group++)
        {
            var (first, second, weights) = (_firsts[group], _seconds[group], sample.Groups[group].Weights);
            var sum = Lanes.Zero;
            for (var i = 0; i < weights.Length; i++)
            {
                sum += Where(weights[i] > 0, Term(kernel, first, second, i) * weights[i], Lanes.Zero);
            }

            total += sum.Total();
        }

        return total;
    }

    /// <summary>The rows that have no likelihood, such as those in a zero set.</summary>
    public IEnumerable<int> ImpossibleRows(PairCopula copula)
    {
        var kernel = Prepare(copula);
        var cells = new HashSet<int>();
        foreach (var (group, first, second) in sample.Groups.Zip(_firsts, _seconds))
        {
            var terms = Enumerable.Range(0, group.Weights.Length).Select(i => Term(kernel, first, second, i)).ToArray();
            cells.UnionWith(group.Cells.Where((_, i) => !double.IsFinite(terms.Scalars()[i])));
        }

        return sample.RowsIn(cells);
    }

    public void Dispose()
    {
        Array.ForEach(_firsts, side => side.Release());
        Array.ForEach(_seconds, side => side.Release());
    }

    private static Lanes Term(RotatedKernel kernel, PreparedSide first, PreparedSide second, int i) =>
        (first.Side.IsPoint, second.Side.IsPoint) switch
        {
            (true, true) => kernel.LogDensity(first.Lower[i], second.Lower[i]),
            (true, false) => LogStrip(kernel, first, second, i),
            (false, true) => LogStrip(kernel.Transposed, second, first, i),
            _ => LogRectangle(kernel, first, second, i),
        };

    private static Lanes LogStrip(RotatedKernel kernel, PreparedSide point, PreparedSide interval, int i)
    {
        var mass = kernel.H1(point.Lower[i], interval.Upper[i]) - kernel.H1(point.Lower[i], interval.Lower[i]);
        return OrAtMidpoint(Log(mass / interval.Width(i)), ~(mass > 0), kernel, point, interval, i);
    }

    private static Lanes LogRectangle(RotatedKernel kernel, PreparedSide u, PreparedSide v, int i)
    {
        var mass = kernel.Cdf(u.Upper[i], v.Upper[i]) - kernel.Cdf(u.Lower[i], v.Upper[i])
            - (kernel.Cdf(u.Upper[i], v.Lower[i]) - kernel.Cdf(u.Lower[i], v.Lower[i]));
        var small = mass < SmallMass.Threshold;
        mass = Any(small) ? Where(small, SmallMass.Of(kernel, u.Ends(i), v.Ends(i), small), mass) : mass;
        return OrAtMidpoint(Log(mass / (u.Width(i) * v.Width(i))), ~(mass > 0), kernel, u, v, i);
    }

    // A cell with a conditional chance under 1e-100 has no mass left to measure, but its density still ranks parameters.
    private static Lanes OrAtMidpoint(Lanes value, Lanes lost, RotatedKernel kernel, PreparedSide u, PreparedSide v, int i) =>
        Any(lost) ? Where(lost, kernel.LogDensity(kernel.First(u.Midpoint(i)), kernel.Second(v.Midpoint(i))), value) : value;

    private RotatedKernel Prepare(PairCopula copula)
    {
        var kernel = copula.Kernel;
        if (kernel.PreparationKey != _preparationKey)
        {
            Array.ForEach(_firsts, side => side.Prepare(kernel));
            Array.ForEach(_seconds, side => side.Prepare(kernel.Transposed));
            _preparationKey = kernel.PreparationKey;
        }

        return kernel;
    }

    private sealed class PreparedSide
    {
        public PreparedSide(CellSide side)
        {
            Side = side;
            Lower = ArrayPool<Coordinate>.Shared.Rent(side.Lower.Length);
            Upper = side.IsPoint ? Lower : ArrayPool<Coordinate>.Shared.Rent(side.Lower.Length);
        }

        public CellSide Side { get; }

        public Coordinate[] Lower { get; }

        public Coordinate[] Upper { get; }

        public Lanes Width(int i) => Side.Upper[i] - Side.Lower[i];

        public (ProbabilityLanes, ProbabilityLanes) Ends(int i) => (Side.Lower[i], Side.Upper[i]);

        public ProbabilityLanes Midpoint(int i) => ProbabilityLanes.Between(Side.Lower[i], Side.Upper[i], Probability.Half);

        public void Prepare(RotatedKernel kernel)
        {
            for (var i = 0; i < Side.Lower.Length; i++)
            {
                Lower[i] = kernel.First(Side.Lower[i]);
                if (!Side.IsPoint)
                {
                    Upper[i] = kernel.First(Side.Upper[i]);
                }
            }
        }

        public void Release()
        {
            ArrayPool<Coordinate>.Shared.Return(Lower);
            if (!Side.IsPoint)
            {
                ArrayPool<Coordinate>.Shared.Return(Upper);
            }
        }
    }
}
