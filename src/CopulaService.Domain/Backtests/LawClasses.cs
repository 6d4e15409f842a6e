using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// The laws of a peril's payments, for a simulation. A compound law needs a table, so if the rows
/// have too many different laws, those that are nearly alike share the law of their mean count and
/// terms. Each row keeps its own chance of a payment and its own scale.
/// </summary>
internal sealed class LawClasses
{
    public const int MostClasses = 1024;

    // The first grid parts all laws that differ, and the second those that differ by 1%.
    private const double FinestStep = 1e-9;
    private const double FirstCoarseStep = 0.01;

    private readonly int[] _classOfRow;
    private readonly PaymentLaw[] _laws;

    public LawClasses(PerilRows peril, Work work)
    {
        _classOfRow = new int[peril.Chances.Length];
        int[] rows = [.. peril.ObservedRows.Where(row => peril.Chances[row] > 0)];
        var step = FinestStep;
        while (!TryClassify(peril, rows, step))
        {
            step = Math.Max(2 * step, FirstCoarseStep);
        }

        // The classes are numbered in the order of their first rows, as these groups are.
        _laws = work.Select(
            [.. rows.GroupBy(row => _classOfRow[row], peril.KeyOf)],
            keys => new PaymentLaw(
                peril.Marginal,
                new(
                    Mean(keys, key => key.Count),
                    Mean(keys, key => key.Deductible),
                    Mean(keys, key => key.Limit)
                )
            )
        );
    }

    /// <summary>The law of a row that has a chance of a payment.</summary>
    public PaymentLaw this[int row] => _laws[_classOfRow[row]];

    // The clamp makes the mean of equal values exactly that value.
    private static double Mean(IEnumerable<LawKey> keys, Func<LawKey, double> part) =>
        Math.Clamp(keys.Average(part), keys.Min(part), keys.Max(part));

    private bool TryClassify(PerilRows peril, int[] rows, double step)
    {
        var classes = new Dictionary<LawKey, int>();
        foreach (var row in rows)
        {
            var (count, deductible, limit) = peril.KeyOf(row);
            var cell = new LawKey(OnGrid(count), OnGrid(deductible), OnGrid(limit));
            classes.TryAdd(cell, classes.Count);
            _classOfRow[row] = classes[cell];
            if (classes.Count > MostClasses)
            {
                return false;
            }
        }

        return true;

        double OnGrid(double value) => Math.Round(Math.Log(value) / step);
    }
}
