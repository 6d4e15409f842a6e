using System.Collections.Concurrent;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>A vine's <see cref="PairPoints"/>, made on first need. They depend on the vine alone, so a miss costs only time.</summary>
internal sealed class PairPointsCache(Vine vine)
{
    private const int Capacity = 48;

    private readonly ConcurrentDictionary<(int Given, int Target), Lazy<PairPoints>> _pairs = [];

    public static long BytesFor(int perils) => (long)Math.Min((perils - 1) * (perils - 2), Capacity) * PairPoints.Bytes;

    /// <summary>Null for a pair of the first tree, whose own copula is quicker and more precise.</summary>
    public PairPoints? Of(int given, int target)
    {
        if (IsDirect(given, target))
        {
            return null;
        }

        if (!_pairs.ContainsKey((given, target)) && _pairs.Count >= Capacity)
        {
            _pairs.TryRemove(_pairs.First());
        }

        return _pairs.GetOrAdd((given, target), pair => new(() => new(vine, pair.Given, pair.Target))).Value;
    }

    /// <summary>Prepares every pair now, if they all fit.</summary>
    public void Warm(CancellationToken cancellation)
    {
        var pairs = Enumerable.Range(0, vine.Count)
            .SelectMany(given => vine.ComponentOf(given).Without(given).Members.Select(target => (Given: given, Target: target)))
            .Where(pair => !IsDirect(pair.Given, pair.Target))
            .ToList();
        foreach (var (given, target) in pairs.Count <= Capacity ? pairs : [])
        {
            cancellation.ThrowIfCancellationRequested();
            Of(given, target);
        }
    }

    private bool IsDirect(int given, int target) => vine.Links.Any(link => link.Span == PerilSet.Of(given, target));
}
