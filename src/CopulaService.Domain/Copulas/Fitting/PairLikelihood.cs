using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>
/// Computes the log-likelihood of copulas on one sample, and reuses the prepared coordinates
/// between trials of the same family. For a cell of two points the likelihood is the density. For a
/// point and an interval it is a difference of h-functions, and for two intervals it is the
/// rectangle's probability. Each is divided by the widths of its intervals, so that independence
/// has a log-likelihood of 0.
/// </summary>
/// <param name="work">The threads that share each evaluation. The default is one thread.</param>
internal sealed class PairLikelihood(PairSample sample, Work? work = null) : IDisposable
{
    private readonly Work _work = work?.Unreported ?? new(1);
    private readonly PreparedSide[] _firsts =
    [
        .. sample.Groups.Select(group => new PreparedSide(group.First)),
    ];
    private readonly PreparedSide[] _seconds =
    [
        .. sample.Groups.Select(group => new PreparedSide(group.Second)),
    ];
    private readonly double[] _blockTotals = new double[sample.Blocks.Count];
    private PairCopula? _prepared;
    private double _value;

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

        var isAlike =
            _prepared?.Definition == copula.Definition && _prepared.Rotation == copula.Rotation;
        if (isAlike && _prepared!.Values.SequenceEqual(copula.Values))
        {
            return _value;
        }

        var isPrepared =
            isAlike && _prepared!.Kernel.PreparationKey == copula.Kernel.PreparationKey;
        _work.For(_blockTotals.Length, block =>
            _blockTotals[block] = Total(copula.Kernel, sample.Blocks[block], isPrepared)
        );

        (_prepared, _value) = (copula, _blockTotals.Sum());
        return _value;
    }

    /// <summary>
    /// The rows to which the copula gives no probability, such as those in a zero set.
    /// </summary>
    public IEnumerable<int> ImpossibleRows(PairCopula copula) =>
        OfRows(copula).Index().Where(row => !double.IsFinite(row.Item)).Select(row => row.Index);

    /// <summary>Each row's log-likelihood, before it is weighted.</summary>
    public double[] OfRows(PairCopula copula)
    {
        Evaluate(copula);
        var cells = new double[sample.CellCount];
        foreach (var (group, first, second) in sample.Groups.Zip(_firsts, _seconds))
        {
            var terms = Enumerable
                .Range(0, group.Weights.Length)
                .Select(i =>
                    copula.IsIndependence ? Lanes.Zero : Term(copula.Kernel, first, second, i)
                )
                .ToArray();
            terms.Scalars()[..group.Count].CopyTo(cells.AsSpan(group.Start));
        }

        return Array.ConvertAll(sample.Cells.OfRow, cell => cells[cell]);
    }

    public void Dispose()
    {
        Array.ForEach(_firsts, side => side.Release());
        Array.ForEach(_seconds, side => side.Release());
    }

    private static Lanes Term(
        RotatedKernel kernel,
        PreparedSide first,
        PreparedSide second,
        int i
    ) =>
        (first.Side.IsPoint, second.Side.IsPoint) switch
        {
            (true, true) => kernel.LogDensity(first.Lower[i], second.Lower[i]),
            (true, false) => LogStrip(kernel, first, second, i),
            (false, true) => LogStrip(kernel.Transposed, second, first, i),
            _ => LogRectangle(kernel, first, second, i),
        };

    private static Lanes LogStrip(
        RotatedKernel kernel,
        PreparedSide point,
        PreparedSide interval,
        int i
    )
    {
        var mass =
            kernel.H1(point.Lower[i], interval.Upper[i])
            - kernel.H1(point.Lower[i], interval.Lower[i]);
        return OrFromDensity(
            Log(mass / interval.Width(i)),
            ~(mass > 0),
            kernel,
            point,
            interval,
            i
        );
    }

    private static Lanes LogRectangle(RotatedKernel kernel, PreparedSide u, PreparedSide v, int i)
    {
        var mass =
            kernel.Cdf(u.Upper[i], v.Upper[i])
            - kernel.Cdf(u.Lower[i], v.Upper[i])
            - (kernel.Cdf(u.Upper[i], v.Lower[i]) - kernel.Cdf(u.Lower[i], v.Lower[i]));
        var small = mass < SmallRectangle.Threshold;
        mass = Any(small)
            ? Where(small, SmallRectangle.Of(kernel, u.Ends(i), v.Ends(i), small), mass)
            : mass;
        return OrFromDensity(Log(mass / (u.Width(i) * v.Width(i))), ~(mass > 0), kernel, u, v, i);
    }

    private static Lanes OrFromDensity(
        Lanes value,
        Lanes lost,
        RotatedKernel kernel,
        PreparedSide u,
        PreparedSide v,
        int i
    ) =>
        Any(lost) ? Where(lost, UnderflowLikelihood.LogMeanDensity(kernel, u, v, i), value) : value;

    private double Total(RotatedKernel kernel, CellBlock block, bool isPrepared)
    {
        var (first, second, weights) = (
            _firsts[block.Group],
            _seconds[block.Group],
            sample.Groups[block.Group].Weights
        );
        if (!isPrepared)
        {
            first.Prepare(kernel, block);
            second.Prepare(kernel.Transposed, block);
        }

        if (sample.Groups[block.Group].CellsPerObservation is > 1 and var cells)
        {
            Span<Lanes> terms = stackalloc Lanes[block.To - block.From];
            for (var i = 0; i < terms.Length; i++)
            {
                terms[i] = Term(kernel, first, second, block.From + i);
            }

            return Mixtures.LogLikelihood(terms, weights.AsSpan(block.From, terms.Length), cells);
        }

        var sum = Lanes.Zero;
        for (var i = block.From; i < block.To; i++)
        {
            sum += Where(weights[i] > 0, Term(kernel, first, second, i) * weights[i], Lanes.Zero);
        }

        return sum.Total();
    }
}
