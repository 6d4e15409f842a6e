using System.Collections.Concurrent;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The order in which to draw each row's perils. Those that claim go as early as the vine allows:
/// a claim says much about the rest, so drawing it late would leave most points with no weight.
/// </summary>
/// <param name="plan">Makes the plan that draws these perils early.</param>
internal sealed class RowPlans(PerilSet perils, Func<IReadOnlyList<int>, DrawPlan> plan)
{
    // With many perils nearly every row has its own set of claims, and a plan is seldom used twice.
    private const int MostKept = 2048;

    private readonly ConcurrentDictionary<PerilSet, DrawPlan> _plans = [];
    private int _made;

    public int[] Perils { get; } = [.. perils.Members];

    /// <summary>The source of each row's points.</summary>
    public RandomStream Random { get; } = new((long)perils.Bits);

    public DrawPlan LeadingWith(PerilSet claims)
    {
        if (!_plans.TryGetValue(claims, out var found))
        {
            found = plan([.. claims.Members, .. Perils.Where(peril => !claims.Contains(peril))]);
            if (Interlocked.Increment(ref _made) <= MostKept)
            {
                _plans[claims] = found;
            }
        }

        return found;
    }
}
