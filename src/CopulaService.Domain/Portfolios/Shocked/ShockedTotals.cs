using System.Collections.Concurrent;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Compound;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Portfolios.Shocked;

/// <summary>
/// A compound peril's totals under shocks. A frequency shock multiplies the mean count, and a
/// severity shock each claim before its terms, so every policy-year has a distribution of its own.
///
/// Each keeps its exact chance of a claim and its exact mean. It borrows the shape of its total
/// from the nearest point of a grid of counts and terms, whose tables are made when first needed.
/// </summary>
internal sealed class ShockedTotals
{
    // The grid starts this fine, and is widened until a sample of policy-years needs few tables.
    private const double NarrowestStep = 0.01;
    private const int SampledYears = 4096;
    private const int MostTablesSampled = 512;

    // Counts far below this have nearly the same shape, which is that of one claim.
    private const double SmallCount = 0.05;
    private const double LeastCount = 1e-9;

    private readonly CompoundPolicies _policies;
    private readonly bool _scalesClaims;
    private readonly ConcurrentDictionary<
        (double, double, double),
        (CompoundTotal Total, double Magnitude)
    > _tables = [];
    private readonly LatticeCache _lattices = new();

    // The grid passes through these terms, so a book that shares them, unshocked, has them exactly.
    private readonly (double Deductible, double Limit) _origin;
    private readonly double _step = NarrowestStep;

    public ShockedTotals(CompoundPolicies policies, PerilShocks shocks, int rows)
    {
        (_policies, _scalesClaims) = (policies, shocks.Severity is not null);
        var first = YearOf(0, 1, 1).Claim;
        _origin = (
            first.Deductible > 0 ? first.Deductible : 1,
            double.IsFinite(first.Limit) && first.Limit > 0 ? first.Limit : 1
        );

        var model = new ShockModel(new Dictionary<string, PerilShocks> { [""] = shocks });
        var draws = new ShockDraws(model, [""], SampledYears, regions: 1, new(0));
        Year[] sample =
        [
            .. Enumerable
                .Range(0, SampledYears)
                .Select(year =>
                    YearOf(
                        (int)((long)year * rows / SampledYears),
                        draws.Frequency[0][0]?[year] ?? 1,
                        draws.Severity[0]?[year] ?? 1
                    )
                ),
        ];
        while (sample.DistinctBy(PointOf).Count() > MostTablesSampled)
        {
            _step *= 1.25;
        }
    }

    /// <inheritdoc cref="ShockedPeril.Rates"/>
    public double Rate(int row) =>
        _scalesClaims ? _policies.Of(row).Count : YearOf(row, 1, 1).PaidCount;

    /// <param name="mostChances">No policy's chance of a payment is above these.</param>
    public Lanes Loss(
        ProbabilityLanes ranks,
        Lanes mostChances,
        Lanes frequency,
        Lanes severity,
        ReadOnlySpan<int> rows
    )
    {
        Span<Lanes> losses = [Lanes.Zero];
        var (tails, mayClaim) = (ranks.Complement, ranks.IsInTop(mostChances) & Lanes.One);
        for (var lane = 0; lane < Width; lane++)
        {
            losses.Scalars()[lane] =
                mayClaim[lane] > 0
                    ? Exceeded(YearOf(rows[lane], frequency[lane], severity[lane]), tails[lane])
                    : 0;
        }

        return losses[0];
    }

    private Year YearOf(int row, double frequency, double severity)
    {
        var policy = _policies.Of(row);
        var scale = policy.Scale * severity;
        var claim = new PaidClaim(
            _policies.Marginal.ClaimSize!,
            policy.Deductible / scale,
            policy.Limit / scale
        );
        return new(policy.Count * frequency * claim.Share, claim, scale);
    }

    // The total that the policy-year exceeds with this chance.
    private double Exceeded(Year year, double tail)
    {
        var chance = -Expm1(
            _policies.Marginal.Frequency!.LogNoClaim(Splat(year.PaidCount)).First()
        );
        if (!(tail < chance))
        {
            return 0;
        }

        var (total, magnitude) = _tables.GetOrAdd(
            PointOf(year),
            static (point, totals) => totals.Tabulate(point),
            this
        );
        var own = year.PaidCount / chance * CompoundClasses.SizeOf(year.Claim);
        return magnitude > 0
            ? year.Scale * own / magnitude * total.Exceeded(tail / chance)
            : year.Scale * own;
    }

    // A deductible of 0, or no limit, is an infinite number of steps from the origin.
    private (double Count, double Deductible, double Limit) PointOf(Year year) =>
        (
            Math.Round(Log1p(year.PaidCount / SmallCount) / _step),
            Math.Round(Math.Log(year.Claim.Deductible / _origin.Deductible) / _step),
            Math.Round(Math.Log(year.Claim.Limit / _origin.Limit) / _step)
        );

    private (CompoundTotal, double) Tabulate((double Count, double Deductible, double Limit) point)
    {
        var mean = Math.Clamp(
            SmallCount * Expm1(point.Count * _step),
            LeastCount,
            Frequency.Means.Upper
        );
        var counts = _policies.Marginal.Frequency!.WithMean(mean, "frequency");
        var claim = new PaidClaim(
            _policies.Marginal.ClaimSize!,
            _origin.Deductible * Math.Exp(point.Deductible * _step),
            _origin.Limit * Math.Exp(point.Limit * _step)
        );

        // Rounding can lift a deductible past the largest claim, and the mean then stands in.
        return (
            new(counts, claim, _lattices),
            claim.Share > 0 ? counts.MeanGivenClaim * CompoundClasses.SizeOf(claim) : 0
        );
    }

    /// <param name="PaidCount">The mean number of claims that pass the deductible.</param>
    /// <param name="Claim">What one of them pays, in units of the scale.</param>
    private readonly record struct Year(double PaidCount, PaidClaim Claim, double Scale);
}
