using System.Collections.Concurrent;
using CopulaService.Domain.Pricing.Conditional;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// Caches a vine's <see cref="PairPoints"/>, which are made when first needed. They depend only on
/// the vine, so evicting them costs time but changes no result.
/// </summary>
internal sealed class PairPointsCache(Vine vine)
{
    private const long MostBytes = 96 << 20;

    private readonly ConcurrentDictionary<(int Given, int Target), Lazy<PairPoints>> _pairs = [];

    public long Bytes =>
        _pairs.Values.Where(points => points.IsValueCreated).Sum(points => points.Value.Bytes);

    /// <summary>Whether the next question on this pair must first make its points.</summary>
    public bool Lacks(int given, int target) =>
        !IsDirect(given, target)
        && _pairs.GetValueOrDefault((given, target)) is not { IsValueCreated: true };

    public void Clear() => _pairs.Clear();

    /// <summary>
    /// The pair's points, or null for a pair joined in the first tree. Integrating that pair's own
    /// copula is quicker and more precise.
    /// </summary>
    public PairPoints? Of(int given, int target)
    {
        if (IsDirect(given, target))
        {
            return null;
        }

        while (
            !_pairs.ContainsKey((given, target))
            && Bytes > MostBytes
            && _pairs.FirstOrDefault() is { Value: not null } victim
        )
        {
            _pairs.TryRemove(victim);
        }

        return _pairs
            .GetOrAdd((given, target), pair =>
                new(() => PairPoints.Prepare(vine, pair.Given, pair.Target))
            )
            .Value;
    }

    /// <summary>
    /// Prepares pairs in advance, until this cache is full or the caller has no more room.
    /// </summary>
    public void Warm(Func<bool> hasRoom, CancellationToken cancellation)
    {
        var pairs = Enumerable
            .Range(0, vine.Count)
            .SelectMany(given =>
                vine.ComponentOf(given)
                    .Without(given)
                    .Members.Select(target => (Given: given, Target: target))
            );
        foreach (var (given, target) in pairs.TakeWhile(_ => Bytes <= MostBytes && hasRoom()))
        {
            cancellation.ThrowIfCancellationRequested();
            Of(given, target);
        }
    }

    private bool IsDirect(int given, int target) =>
        vine.Links.Any(link => link.Span == PerilSet.Of(given, target));
}
