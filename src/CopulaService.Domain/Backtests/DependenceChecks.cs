using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// The checks that involve the vine. Their expectations are simulated, and the simulation's error
/// is one more doubt beside the fit's, taken at its largest: that of independent draws.
/// </summary>
internal sealed class DependenceChecks
{
    private readonly PerilRows[] _perils;
    private readonly PolicyPayout _payout;
    private readonly BookSimulation _simulation;
    private readonly SimulatedRows _expected;

    public DependenceChecks(Vine vine, PerilRows[] perils, PolicyPayout payout, Work work)
    {
        (_perils, _payout) = (perils, payout);
        _simulation = new(vine, perils, payout, work.Unreported);
        _expected = _simulation.Run(work);
    }

    private double DoubtOfFit => _perils.Max(peril => peril.Doubt);

    private IEnumerable<int> AllRows => Enumerable.Range(0, _perils[0].Paid.Length);

    /// <summary>
    /// A pair's joint claims and joint large claims, over the rows that observed both.
    /// </summary>
    /// <param name="bothLarge">The number of rows in which both claims were large.</param>
    public List<Finding> OfPair(int first, int second, int bothLarge)
    {
        var (a, b) = (_perils[first], _perils[second]);
        var (rows, both) = (0, 0);
        foreach (var row in a.ObservedRows)
        {
            rows += b.IsObserved(row) ? 1 : 0;
            both += a.Paid[row] > 0 && b.Paid[row] > 0 ? 1 : 0;
        }

        if (rows == 0)
        {
            return [];
        }

        var doubt = Math.Max(a.Doubt, b.Doubt) + _simulation.Resolution(first, second);
        var large = _expected.JointLarge(first, second);
        var doubtOfLarge =
            doubt + a.ScaleError.DoubtOfLarge(large) + b.ScaleError.DoubtOfLarge(large);
        var tail = CountLaw
            .OfRows(bothLarge, rows, large, doubtOfLarge)
            .As(BacktestKind.Tail, a.Name, b.Name);

        // If one peril always claims, the joint claims are only the other's claims again.
        if (a.AlwaysClaims || b.AlwaysClaims)
        {
            return [tail];
        }

        var joint = CountLaw.OfRows(both, rows, _expected.Joint(first, second), doubt);
        return [joint.As(BacktestKind.JointClaims, a.Name, b.Name), tail];
    }

    /// <summary>Null if a peril is certain to claim in every row.</summary>
    public Finding? ClaimFree()
    {
        var rows = _simulation.Rows;
        if (_perils.Any(peril => peril.AlwaysClaims && peril.ObservedRows.Length == rows))
        {
            return null;
        }

        // The rarer outcome is the better simulated, if both were.
        var (expected, resolution) =
            _simulation.Resolution() > 0 && _expected.ClaimFree < _expected.Claiming
                ? (_expected.ClaimFree, _simulation.Resolution())
                : (
                    rows - _expected.Claiming,
                    _perils.Select((_, peril) => _simulation.Resolution(peril)).Max()
                );
        var actual = rows - AllRows.Count(row => _perils.Any(peril => peril.Paid[row] > 0));
        return CountLaw
            .OfRows(actual, rows, expected, DoubtOfFit + resolution)
            .As(BacktestKind.ClaimFree);
    }

    /// <summary>Null if no simulated row pays anything under the terms.</summary>
    public Finding? Payout()
    {
        var draws = _expected.Payouts;
        if (draws.Count == 0)
        {
            return null;
        }

        var paying = draws.Sum(draw => draw.Weight);
        var level = SumLaw.CapLevel(paying, DoubtOfFit);
        var cap = PayoutReaching(level * paying);

        // In units of the cap. The rows count as drawn from the book's mix, which overstates the
        // variance if they differ.
        var rows = _simulation.Rows;
        var sum = Cumulants.OfMoments(Moment(1), Moment(2), Moment(3)).Repeated(rows);
        var resolution = draws.Sum(draw => draw.Weight * draw.Weight) / paying;
        var doubt = DoubtOfFit + resolution + _perils.Max(peril => peril.ScaleError.DoubtOf(sum));
        var payouts = ActualPayouts();
        return SumLaw
            .Compare(payouts.Sum(payout => Math.Min(payout / cap, 1)), sum, doubt)
            .Times(cap)
            .As(BacktestKind.Payout)
            .CappedAt(level, UncappedAmount.Of(payouts.Sum(), ExpectedPayout()));

        double Moment(int power) =>
            draws.Sum(draw => draw.Weight * Math.Pow(Math.Min(draw.Payout / cap, 1), power)) / rows;
    }

    // The simulated payout that so many of the paying rows do not exceed.
    private double PayoutReaching(double rows)
    {
        var draws = _expected.Payouts;
        var order = RadixSort.Order([.. draws.Select(draw => draw.Payout)]);
        return draws[order.First(draw => (rows -= draws[draw].Weight) <= 0)].Payout;
    }

    private double[] ActualPayouts() =>
        [.. AllRows.Select(row => _payout.Of(Array.ConvertAll(_perils, peril => peril.Paid[row])))];

    private double ExpectedPayout() =>
        _expected.EffectOfTerms
        + _perils
            .Where((_, peril) => !_payout.IsLimited(peril))
            .Sum(peril => peril.ObservedRows.Sum(peril.ExpectedPayment));
}
