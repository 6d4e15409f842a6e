using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Draws points inside one row's intervals, eight at a time, by the GHK simulator (Geweke,
/// Hajivassiliou and Keane). Each peril in turn is drawn from its distribution given the earlier
/// ones, truncated to its interval.
///
/// A point's weight is the product, over the perils, of P(interval | earlier perils)/width. The
/// mean weight is the row's likelihood relative to independence, and the weighted points follow the
/// vine given the row. An instance holds working space for one thread.
/// </summary>
internal sealed class RowSampler(RowPlans plans, DistinctRows rows)
{
    private readonly Restriction[] _intervals = new Restriction[PerilSet.Capacity];
    private readonly ulong[] _scrambles = new ulong[PerilSet.Capacity];
    private readonly Coordinate[] _partners = new Coordinate[PerilSet.Capacity];
    private ProbabilityLanes[] _slots = [];
    private DrawPlan? _plan;

    private DrawPlan Plan => _plan ?? throw new InvalidOperationException("No row is selected.");

    /// <summary>
    /// Selects the row to draw for. Returns the rest of the row's random stream, which the points
    /// do not use.
    /// </summary>
    public RandomStream Select(int row)
    {
        var random = plans.Random.Substream(row);
        var claims = default(PerilSet);
        foreach (var peril in plans.Perils)
        {
            (_intervals[peril], _scrambles[peril]) = (
                rows.IntervalOf(row, peril),
                random.NextBits()
            );
            claims = _intervals[peril].Lower.IsEnd ? claims : claims.With(peril);
        }

        Use(plans.LeadingWith(claims));
        return random;
    }

    /// <summary>
    /// Draws eight of the row's points, starting at number 8 × vector, and returns their log
    /// weights.
    /// </summary>
    public Lanes Draw(int vector)
    {
        var (logWeights, dimension, stages) = (Lanes.Zero, 0, Plan.Stages);
        for (var position = 0; position < stages.Count; position++)
        {
            var stage = stages[position];
            var interval = _intervals[stage.Peril];
            Prepare(stage);
            if (interval.IsPoint)
            {
                logWeights += FixAtPoint(stage, interval.Lower);
            }
            else if (NarrowIntervals.Include(interval.Lower, interval.Upper))
            {
                // The density hardly changes across a narrow interval, so a uniform draw is enough,
                // and no h-function has to be inverted.
                var share = SobolSequence.At(dimension, vector, _scrambles[stage.Peril]);
                logWeights += FixAtPoint(
                    stage,
                    ProbabilityLanes.Between(interval.Lower, interval.Upper, share)
                );
            }
            else
            {
                var share = SobolSequence.At(dimension++, vector, _scrambles[stage.Peril]);
                logWeights += Truncate(
                    stage,
                    interval,
                    share,
                    isLast: position == stages.Count - 1
                );
            }
        }

        return logWeights;
    }

    /// <summary>
    /// The log-likelihoods of up to eight rows that have no interval, one in each lane.
    /// </summary>
    public Lanes LogDensities(ReadOnlySpan<int> pointRows)
    {
        Use(plans.LeadingWith(default));
        Span<ProbabilityLanes> points = stackalloc ProbabilityLanes[1];
        var logDensities = Lanes.Zero;
        foreach (var stage in Plan.Stages)
        {
            for (var lane = 0; lane < Width; lane++)
            {
                var row = pointRows[Math.Min(lane, pointRows.Length - 1)];
                points.Scalars()[lane] = rows.IntervalOf(row, stage.Peril).Lower;
            }

            Prepare(stage);
            logDensities += FixAtPoint(stage, points[0]);
        }

        return logDensities;
    }

    /// <summary>
    /// The interval of conditional rank, at the points last drawn, of the link's first peril (side
    /// 0) or its second (side 1).
    /// </summary>
    public (ProbabilityLanes Lower, ProbabilityLanes Upper) ConditionalInterval(int side)
    {
        var stage = Plan.Conditioned[side];
        Prepare(stage);
        return Ends(stage, _intervals[stage.Peril]);
    }

    private void Use(DrawPlan plan)
    {
        _plan = plan;
        if (_slots.Length < plan.Slots)
        {
            _slots = new ProbabilityLanes[plan.Slots];
        }
    }

    private void Prepare(DrawStage stage)
    {
        foreach (var (kernel, partner, below, above) in stage.Preparation)
        {
            _slots[above] = kernel.H1(kernel.First(_slots[partner]), kernel.Second(_slots[below]));
        }

        for (var i = 0; i < stage.Chain.Length; i++)
        {
            _partners[i] = stage.Chain[i].Kernel.First(_slots[stage.Chain[i].Partner]);
        }
    }

    // Fixes the peril at the point, and returns the log of its conditional density there.
    private Lanes FixAtPoint(DrawStage stage, ProbabilityLanes point)
    {
        _slots[stage.Peril] = point;
        var logDensity = Lanes.Zero;
        for (var i = 0; i < stage.Chain.Length; i++)
        {
            var (kernel, _, below, above) = stage.Chain[i];
            var own = kernel.Second(_slots[below]);
            logDensity += kernel.LogDensity(_partners[i], own);
            _slots[above] = kernel.H1(_partners[i], own);
        }

        return logDensity;
    }

    // Draws the peril inside its interval, and returns ln(P(interval | earlier perils)/width).
    private Lanes Truncate(
        DrawStage stage,
        Restriction interval,
        ProbabilityLanes share,
        bool isLast
    )
    {
        var (lower, upper) = Ends(stage, interval);
        var chance = upper - lower;
        var (logWeights, underflows) = (Log(chance * (1 / interval.Width)), ~(chance > 0));
        if (isLast && !Any(underflows))
        {
            return logWeights;
        }

        _slots[stage.Innovation] = ProbabilityLanes.Between(lower, upper, share);
        for (var i = stage.Chain.Length - 1; i >= 0; i--)
        {
            var (kernel, _, below, above) = stage.Chain[i];
            _slots[below] = kernel.InverseH1(_partners[i], _slots[above]);
        }

        if (!Any(underflows))
        {
            return logWeights;
        }

        // A probability below 1e-100 cannot be told from 0. In those lanes, draw uniformly in the
        // interval and weight by the density, whose logarithm is still accurate.
        var even = ProbabilityLanes.Between(interval.Lower, interval.Upper, share);
        var logDensity = FixAtPoint(
            stage,
            ProbabilityLanes.Choose(underflows, even, _slots[stage.Peril])
        );
        return Where(underflows, logDensity, logWeights);
    }

    private (ProbabilityLanes Lower, ProbabilityLanes Upper) Ends(
        DrawStage stage,
        Restriction interval
    )
    {
        var lower = Conditional(stage, interval.Lower);
        return (lower, interval.IsPoint ? lower : Conditional(stage, interval.Upper));
    }

    private ProbabilityLanes Conditional(DrawStage stage, Probability level)
    {
        ProbabilityLanes result = level;
        for (var i = 0; i < stage.Chain.Length && !level.IsEnd; i++)
        {
            var kernel = stage.Chain[i].Kernel;
            result = kernel.H1(_partners[i], kernel.Second(result));
        }

        return result;
    }
}
