using System.Collections.Concurrent;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Chooses the order in which a row's perils are drawn. Perils with a claim go as early as the vine
/// allows. A claim says much about the other perils, so if it came late, most points would already
/// be at odds with it and get almost no weight.
/// </summary>
/// <param name="plan">Makes the plan that draws these perils early.</param>
internal sealed class RowPlans(PerilSet perils, Func<IReadOnlyList<int>, DrawPlan> plan)
{
    // The cache is bounded because, with many perils, nearly every row has its own set of claims
    // and a plan is seldom used twice.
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
