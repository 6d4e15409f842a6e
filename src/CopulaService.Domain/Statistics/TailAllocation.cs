namespace CopulaService.Domain.Statistics;

/// <summary>
/// Allocates a total's tail value at risk to its parts (the Euler allocation). Each part gets its
/// mean over the scenarios in which the total is worst.
/// </summary>
internal sealed class TailAllocation
{
    private readonly double[] _totals;
    private readonly double _valueAtRisk;
    private readonly double _tailSize;
    private readonly double _weightAtRisk;

    public TailAllocation(double[] totals, double level, double valueAtRisk)
    {
        (_totals, _valueAtRisk) = (totals, valueAtRisk);

        // Scenarios that tie at the value at risk share equally what is left of the tail, so their
        // order cannot matter.
        var above = totals.Count(total => total > valueAtRisk);
        _tailSize = Math.Max(totals.Length - OrderStatistics.Position(totals.Length, level), 1e-9);
        _weightAtRisk = (_tailSize - above) / totals.Count(total => total == valueAtRisk);
    }

    public double Of(double[] part)
    {
        var sum = 0.0;
        for (var scenario = 0; scenario < part.Length; scenario++)
        {
            sum +=
                part[scenario]
                * (
                    _totals[scenario] > _valueAtRisk ? 1
                    : _totals[scenario] == _valueAtRisk ? _weightAtRisk
                    : 0
                );
        }

        return sum / _tailSize;
    }
}
