using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// The cdf of weighted, ascending amounts, which is a step function. It has lookup tables for
/// quantiles and layer means.
/// </summary>
internal sealed class StepTable
{
    // A probability this close to a step, relative to its distance from 0 or 1, counts as on the
    // step. So the 0.8 quantile of ten values is the eighth, however 0.8 was rounded.
    private const double StepTolerance = 1e-10;

    // Entry i describes the first i values. _shares holds their share of the total weight, and
    // _stopLosses holds the integral of P(X > x) beyond the last of them.
    private readonly Probability[] _shares;
    private readonly double[] _stopLosses;

    // _steps holds the highest probability whose quantile is each value. _guide splits (0, 1) into
    // equal slices and holds the first value of each, which shortens the search for a quantile.
    private readonly ulong[] _steps;
    private readonly int[] _guide;
    private readonly double _slices;

    public StepTable(double[] values, double[]? weights)
    {
        (Values, Weights) = (values, weights);
        var count = values.Length;
        var weightAbove = new double[count + 1];
        for (var i = count - 1; i >= 0; i--)
        {
            weightAbove[i] = weightAbove[i + 1] + (weights?[i] ?? 1);
        }

        _shares = new Probability[count + 1];
        var weightBelow = 0.0;
        for (var i = 0; i <= count; i++)
        {
            _shares[i] = Probability.Of(
                weightBelow / weightAbove[0],
                weightAbove[i] / weightAbove[0]
            );
            weightBelow += i < count ? weights?[i] ?? 1 : 0;
        }

        _stopLosses = new double[count + 1];
        for (var i = count - 1; i >= 0; i--)
        {
            _stopLosses[i] = _stopLosses[i + 1] + StepArea(i);
        }

        _slices = Math.Min(4 * count, 1 << 14);
        _steps = new ulong[count];
        _guide = new int[(int)_slices + 2];
        var slice = 0;
        for (var i = 0; i < count; i++)
        {
            var share = _shares[i + 1];
            var slack = StepTolerance * share.Tail;
            var step =
                i == count - 1
                    ? Probability.One
                    : Probability.Of(share.Value + slack, share.Complement - slack);
            _steps[i] = Key(step);
            for (; slice <= (int)(step.Value * _slices); slice++)
            {
                _guide[slice] = i;
            }
        }

        _guide[^1] = count - 1;
    }

    public double[] Values { get; }

    public double[]? Weights { get; }

    public double Mean => _stopLosses[0];

    public Probability ShareOfFirst(int count) => _shares[count];

    /// <summary>How many values, each multiplied by the factor, are at most x.</summary>
    public int CountUpTo(double x, double factor = 1)
    {
        var (low, high) = (0, Values.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Values[middle] * factor <= x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public double LayerMean(double attachment, double limit)
    {
        var (first, last) = (CountUpTo(attachment), CountUpTo(attachment + limit));
        if (first == last)
        {
            return first == Values.Length ? 0 : limit * _shares[first].Complement;
        }

        var wholeSteps = _stopLosses[first + 1] - _stopLosses[last];
        if (wholeSteps < 1e-3 * _stopLosses[last])
        {
            wholeSteps = Enumerable.Range(first + 1, last - first - 1).Sum(StepArea);
        }

        var lastPart =
            last == Values.Length
                ? 0
                : (limit - (Values[last - 1] - attachment)) * _shares[last].Complement;
        return (Values[first] - attachment) * _shares[first].Complement + wholeSteps + lastPart;
    }

    public Lanes Quantile(ProbabilityLanes u)
    {
        var (folded, positions, amounts) = (default(Cells), default(Cells), default(Cells));
        u.Folded.CopyTo(folded);
        (u.Value * _slices).CopyTo(positions);
        for (var lane = 0; lane < Width; lane++)
        {
            var (key, slice) = (Key(new(folded[lane])), (int)positions[lane]);
            var (low, high) = (_guide[slice], _guide[slice + 1]);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = _steps[middle] < key ? (middle + 1, high) : (low, middle);
            }

            amounts[lane] = Values[low];
        }

        return Vector512.Create<double>(amounts);
    }

    // Maps a probability to an integer in the same order, with no loss of precision in either tail.
    private static ulong Key(Probability u)
    {
        var bits = BitConverter.DoubleToInt64Bits(u.Folded);
        return (ulong)(bits ^ ((bits >> 63) >>> 1));
    }

    // The integral of P(X > x) from value i − 1 to value i.
    private double StepArea(int i) =>
        (Values[i] - (i > 0 ? Values[i - 1] : 0)) * _shares[i].Complement;

    [InlineArray(Width)]
    private struct Cells
    {
        private double _cell;
    }
}
