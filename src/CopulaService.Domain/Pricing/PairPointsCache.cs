using System.Collections.Concurrent;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>A vine's <see cref="PairPoints"/>, made on first need. They depend on the vine alone, so a miss costs only time.</summary>
internal sealed class PairPointsCache(Vine vine)
{
    private const long MostBytes = 96 << 20;

    private readonly ConcurrentDictionary<(int Given, int Target), Lazy<PairPoints>> _pairs = [];

    private long Bytes => _pairs.Values.Where(points => points.IsValueCreated).Sum(points => points.Value.Bytes);

    /// <summary>Roughly what a vine of so many perils comes to hold.</summary>
    public static long BytesFor(int perils) => Math.Min((perils - 1L) * (perils - 2) * (4 << 20), MostBytes);

    /// <summary>Null for a pair of the first tree, whose own copula is quicker and more precise.</summary>
    public PairPoints? Of(int given, int target)
    {
        if (IsDirect(given, target))
        {
            return null;
        }

        while (!_pairs.ContainsKey((given, target)) && Bytes > MostBytes && _pairs.FirstOrDefault() is { Value: not null } victim)
        {
            _pairs.TryRemove(victim);
        }

        return _pairs.GetOrAdd((given, target), pair => new(() => PairPoints.Prepare(vine, pair.Given, pair.Target))).Value;
    }

    /// <summary>Prepares pairs now, for as long as they fit.</summary>
    public void Warm(CancellationToken cancellation)
    {
        var pairs = Enumerable.Range(0, vine.Count)
            .SelectMany(given => vine.ComponentOf(given).Without(given).Members.Select(target => (Given: given, Target: target)));
        foreach (var (given, target) in pairs.TakeWhile(_ => Bytes <= MostBytes))
        {
            cancellation.ThrowIfCancellationRequested();
            Of(given, target);
        }
    }

    private bool IsDirect(int given, int target) => vine.Links.Any(link => link.Span == PerilSet.Of(given, target));
}
