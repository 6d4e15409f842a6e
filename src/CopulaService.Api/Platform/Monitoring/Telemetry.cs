using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace CopulaService.Api.Platform.Monitoring;

/// <summary>
/// The service's own metrics and spans. Users' dashboards rely on their names, so do not change
/// them. No attribute holds anything that a user sent.
/// </summary>
internal sealed class Telemetry
{
    public const string Name = "CopulaService";

    private static readonly double[] QuickBuckets =
    [
        0.0001,
        0.00025,
        0.0005,
        0.001,
        0.0025,
        0.005,
        0.01,
        0.025,
        0.05,
        0.1,
        0.5,
        2.5,
    ];
    private static readonly double[] SlowBuckets =
    [
        0.05,
        0.1,
        0.25,
        0.5,
        1,
        2.5,
        5,
        10,
        30,
        60,
        300,
        1800,
        7200,
    ];

    private readonly Meter _meter;
    private readonly Counter<long> _lookups;

    public Telemetry(IMeterFactory meters)
    {
        _meter = meters.Create(Name);
        _lookups = _meter.CreateCounter<long>(
            "copula.cache.lookups",
            "{lookup}",
            "Lookups of a version or a prepared model."
        );
        Quotes = Seconds(
            "copula.quote.duration",
            "The time of one quote or conditional expectation, without HTTP and JSON.",
            QuickBuckets
        );
        Fits = Seconds(
            "copula.fit.duration",
            "The time to read a dataset, fit it and store the version.",
            SlowBuckets
        );
        Operations = Seconds(
            "copula.operation.duration",
            "The time of heavy work, with its wait for a turn.",
            SlowBuckets
        );
        Jobs = Seconds(
            "copula.job.duration",
            "The time from accepting a job until it succeeds or fails.",
            SlowBuckets
        );

        Histogram<double> Seconds(string name, string description, double[] buckets) =>
            _meter.CreateHistogram<double>(
                name,
                "s",
                description,
                tags: null,
                new() { HistogramBucketBoundaries = buckets }
            );
    }

    public static ActivitySource Spans { get; } = new(Name);

    public Histogram<double> Quotes { get; }

    public Histogram<double> Fits { get; }

    public Histogram<double> Jobs { get; }

    public Histogram<double> Operations { get; }

    public void AddGauge(string name, string unit, string description, Func<long> read) =>
        _meter.CreateObservableGauge(name, read, unit, description);

    /// <summary>
    /// Counts a cache lookup as a hit, or as a miss if it found null, and returns what it found.
    /// </summary>
    public T? CountLookup<T>(string cache, T? found)
        where T : class
    {
        _lookups.Add(1, new("cache", cache), new("result", found is null ? "miss" : "hit"));
        return found;
    }
}
