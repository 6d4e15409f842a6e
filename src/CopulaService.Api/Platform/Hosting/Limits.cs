using System.ComponentModel.DataAnnotations;
using CopulaService.Domain;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Platform.Hosting;

/// <summary>Every stated limit. Each is a setting, such as <c>Limits__Rows</c>.</summary>
internal sealed class Limits
{
    /// <summary>The size of an uploaded file, both as sent and unpacked.</summary>
    [Range(1, double.MaxValue)]
    public long UploadBytes { get; set; } = 2L << 30;

    /// <summary>
    /// The memory for a part of an upload that is read whole: a workbook's text, or a column of a
    /// Parquet row group.
    /// </summary>
    [Range(1, double.MaxValue)]
    public long UploadBufferBytes { get; set; } = 384 << 20;

    /// <summary>How long an upload or a JSON request may pause while it is being sent.</summary>
    [Range(1, 86_400)]
    public int BodyPauseSeconds { get; set; } = 600;

    /// <summary>The size of a JSON request.</summary>
    [Range(1, 1 << 30)]
    public int JsonBytes { get; set; } = 256 << 20;

    /// <summary>
    /// The number of values in a JSON request. Bytes alone are no guide to memory, since a value of
    /// two bytes can take a hundred once it is parsed.
    /// </summary>
    [Range(1, 100_000_000)]
    public int JsonValues { get; set; } = 10_000_000;

    /// <summary>How deeply a JSON request nests. The serializer itself stops at 64.</summary>
    [Range(1, 64)]
    public int JsonDepth { get; set; } = 32;

    /// <summary>
    /// The requests that one caller may send to one instance in a minute. They may all come in one
    /// burst.
    /// </summary>
    [Range(1, 600_000_000)]
    public int RequestsPerMinute { get; set; } = 6_000_000;

    /// <summary>
    /// How long requests in flight may take to finish once the service is told to stop.
    /// </summary>
    [Range(1, 86_400)]
    public int ShutdownSeconds { get; set; } = 120;

    /// <summary>The number of perils in a new version.</summary>
    [Range(2, PerilSet.Capacity)]
    public int Perils { get; set; } = PerilSet.Capacity;

    /// <summary>The rows of a dataset.</summary>
    [Range(1, 1_000_000_000)]
    public int Rows { get; set; } = 20_000_000;

    /// <summary>The columns of a dataset.</summary>
    [Range(1, int.MaxValue)]
    public int Columns { get; set; } = 1000;

    /// <summary>
    /// The uploads, fits and simulations that run at once. Each may use every core.
    /// </summary>
    [Range(1, int.MaxValue)]
    public int HeavyRequests { get; set; } = 2;

    /// <summary>The uploads, fits and simulations that wait for their turn.</summary>
    [Range(0, int.MaxValue)]
    public int QueuedRequests { get; set; } = 32;

    /// <summary>The estimated time beyond which a request must run as a job.</summary>
    [Range(1, int.MaxValue)]
    public int DirectSeconds { get; set; } = 60;

    /// <summary>The jobs that are queued or running, over all instances.</summary>
    [Range(1, int.MaxValue)]
    public int QueuedJobs { get; set; } = 100;

    /// <summary>How long a finished job and its result are kept.</summary>
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public double JobHours { get; set; } = 168;

    /// <summary>The threads that one fit or simulation uses. Results do not depend on it.</summary>
    [Range(1, 1024)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>The numbers in one sample: its rows times its columns.</summary>
    [Range(1, 1_000_000_000)]
    public int SampleValues { get; set; } = 100_000_000;

    /// <summary>The scenarios or simulations of one request.</summary>
    [Range(1, 1_000_000_000)]
    public int Scenarios { get; set; } = 20_000_000;

    /// <summary>
    /// The number of bootstrap replicates for each candidate in a comparison of copulas. It also
    /// limits the permutations of a test.
    /// </summary>
    [Range(1, 1_000_000_000)]
    public int Replicates { get; set; } = 100_000;

    /// <summary>The replicates of one vine fit, each of which is stored with the version.</summary>
    [Range(2, 100_000)]
    public int FitReplicates { get; set; } = 1000;

    /// <summary>The policies times the scenarios of one aggregate.</summary>
    [Range(1, double.MaxValue)]
    public long PolicyYears { get; set; } = 1_000_000_000_000;

    /// <summary>The number of steps in one simulation, and also its number of variables.</summary>
    [Range(1, 10_000)]
    public int Variables { get; set; } = 500;

    /// <summary>The events that one simulation's compound variables draw in all.</summary>
    [Range(1, double.MaxValue)]
    public long Events { get; set; } = 100_000_000_000;

    /// <summary>The policies of one batch.</summary>
    [Range(1, int.MaxValue)]
    public int BatchRows { get; set; } = 20_000_000;

    /// <summary>The memory kept for prepared models.</summary>
    [Range(1, double.MaxValue)]
    public long PricerCacheBytes { get; set; } = 1L << 30;

    /// <summary>Refuses a size below 1, or past its limit, naming the setting.</summary>
    public static void Require(double size, string field, string what, long limit, string setting)
    {
        if (size < 1)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                field,
                "Give a whole number of at least 1."
            );
        }

        if (size > limit)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                field,
                $"That makes {size:F0} {what}, and the limit is {limit}. "
                    + $"Ask for fewer, or raise Limits__{setting}."
            );
        }
    }

    public TableLimits ForTables() => new(Rows, Columns, UploadBytes, UploadBufferBytes);

    public void RequirePerils(int count, string field) =>
        Require(Math.Max(count, 1), field, "perils", Perils, nameof(Perils));

    public void RequireSample(int count, int columns) =>
        Require((double)count * columns, "count", "values", SampleValues, nameof(SampleValues));

    public void RequireBatch(int count, string field) =>
        Require(Math.Max(count, 1), field, "policies", BatchRows, nameof(BatchRows));

    public void RequireReplicates(int count) =>
        Require(Math.Max(count, 1), "replicates", "replicates", Replicates, nameof(Replicates));

    public void RequireFitReplicates(int count)
    {
        if (count is < 0 or 1)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "replicates",
                "Give 0 for none, or at least 2. For intervals, 100 is a good number."
            );
        }

        Require(
            Math.Max(count, 1),
            "replicates",
            "replicates",
            FitReplicates,
            nameof(FitReplicates)
        );
    }

    public void RequireScenarios(int count, string field) =>
        Require(count, field, field, Scenarios, nameof(Scenarios));
}
