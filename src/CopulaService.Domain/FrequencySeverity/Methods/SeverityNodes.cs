using System.Collections.Concurrent;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// The nodes for integrating over a severity by the trapezoid rule: its quantiles at evenly spaced
/// normal scores. They are cached for each claim count.
/// </summary>
internal sealed class SeverityNodes(SeverityShape shape)
{
    private const double Step = 0.25;

    private static readonly Lanes[] Scores =
    [
        .. Enumerable.Range(0, 9).Select(vector => (LaneIndices + vector * Width) * Step - 7),
    ];

    private readonly ConcurrentDictionary<int, Lanes[]> _quantiles = [];

    public static ProbabilityLanes[] Levels { get; } = Array.ConvertAll(Scores, StandardNormal.Cdf);

    public static Lanes[] Weights { get; } =
        Array.ConvertAll(Scores, z => Step * StandardNormal.Density(z));

    /// <summary>
    /// The quantiles for this count, scaled so that the rule gives a mean of exactly 1.
    /// </summary>
    public Lanes[] Of(int count) =>
        _quantiles.GetOrAdd(
            count,
            static (n, of) =>
            {
                var quantiles = Array.ConvertAll(Levels, of.Law(n).Quantile);
                var mean = quantiles.Zip(Weights, (y, weight) => (y * weight).Total()).Sum();
                return Array.ConvertAll(quantiles, y => y / mean);
            },
            shape
        );
}
