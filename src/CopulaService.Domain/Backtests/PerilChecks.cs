using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// The checks of one peril's marginal. Those of its amounts take the rows that claimed as given, so
/// a change in how often it claims does not fail them.
/// </summary>
internal sealed class PerilChecks
{
    private readonly PerilRows _peril;
    private readonly Claim[] _claims;
    private readonly double _doubtOfAmounts;
    private readonly double _capLevel;

    public PerilChecks(PerilRows peril, Work work)
    {
        _peril = peril;

        // A payment that the model rules out has no law to be compared with.
        int[] rows =
        [
            .. peril.ObservedRows.Where(row => peril.Paid[row] > 0 && peril.Chances[row] > 0),
        ];
        _doubtOfAmounts = peril.Doubt * rows.Length / peril.ExpectedPaidRows;
        _capLevel = SumLaw.CapLevel(rows.Length, _doubtOfAmounts);
        _claims =
        [
            .. work.Select([.. rows.GroupBy(peril.KeyOf)], ClaimsOf).SelectMany(alike => alike),
        ];
        LargeRows = [.. _claims.Where(claim => claim.IsLarge).Select(claim => claim.Row)];
    }

    public HashSet<int> LargeRows { get; }

    public Finding ClaimRate()
    {
        var rows = _peril.ObservedRows;
        var comparison = _peril.CountedClaims is { } claims
            ? CountLaw.OfClaims(
                claims,
                rows.Sum(_peril.ExpectedCount),
                rows.Select(_peril.ExpectedCount)
                    .Sum(mean => mean + _peril.Marginal.Frequency!.Dispersion * mean * mean),
                _peril.Doubt
            )
            : CountLaw.OfRows(
                rows.Count(row => _peril.Paid[row] > 0),
                rows.Length,
                _peril.ExpectedPaidRows,
                _peril.Doubt
            );
        return comparison.As(BacktestKind.ClaimRate, _peril.Name);
    }

    /// <summary>The mean severity and the tail; nothing if the peril has no claim.</summary>
    public IEnumerable<Finding> Amounts() => _claims.Length == 0 ? [] : [MeanSeverity(), Tail()];

    private Finding MeanSeverity()
    {
        // Sums are in units of the largest cap, so that their cubes cannot overflow.
        var unit = _claims.Max(claim => claim.Cap);
        var sum = _claims.Aggregate(default(Cumulants), (total, claim) =>
            total + claim.CappedShares.Times(claim.Cap / unit)
        );
        var actual = _claims.Sum(claim => Math.Min(_peril.Paid[claim.Row], claim.Cap) / unit);
        return SumLaw
            .Compare(actual, sum, _doubtOfAmounts + _peril.ScaleError.DoubtOf(sum))
            .Times(unit / _claims.Length)
            .As(BacktestKind.MeanSeverity, _peril.Name)
            .CappedAt(
                _capLevel,
                UncappedAmount.Of(
                    _claims.Average(claim => _peril.Paid[claim.Row]),
                    _claims.Average(claim => claim.Mean)
                )
            );
    }

    private Finding Tail()
    {
        var expected = _claims.Sum(claim => claim.LargeChance);
        var doubt = _doubtOfAmounts + _peril.ScaleError.DoubtOfLarge(expected);
        return CountLaw
            .OfRows(LargeRows.Count, _claims.Length, expected, doubt)
            .As(BacktestKind.Tail, _peril.Name);
    }

    private List<Claim> ClaimsOf(IGrouping<LawKey, int> alike)
    {
        var law = new PaymentLaw(_peril.Marginal, alike.Key);
        var (mean, (cap, shares)) = (law.Mean, law.CappedAt(_capLevel));
        return
        [
            .. from row in alike
            let scale = _peril.Scale(row)
            let isLarge = law.IsLarge(_peril.Paid[row] / scale)
            select new Claim(row, scale * mean, scale * cap, shares, isLarge, law.LargeChance),
        ];
    }

    /// <summary>A row with a payment, and what the model expects of that payment.</summary>
    private readonly record struct Claim(
        int Row,
        double Mean,
        double Cap,
        Cumulants CappedShares,
        bool IsLarge,
        double LargeChance
    );
}
