namespace CopulaService.Infrastructure.Jobs;

/// <summary>Where a job stands. The last three are final.</summary>
internal enum JobStatus
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>A request that is answered in the background, as stored.</summary>
internal sealed record Job
{
    /// <summary>
    /// The step that writes the answer. Shards are the steps from 0 up, and all come before it.
    /// </summary>
    public const int AnswerStep = -1;

    public required string Id { get; init; }

    public long Sequence { get; init; }

    public JobStatus Status { get; init; }

    public required string Path { get; init; }

    /// <summary>The version that the path's <c>{ref}</c> meant when the job was accepted.</summary>
    public int? Version { get; init; }

    public required string CreatedBy { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    public double Progress { get; init; }

    /// <summary>The number of shards, or 0 for a job that is not split.</summary>
    public int Shards { get; init; }

    public int ShardsDone { get; init; }

    /// <summary>
    /// Identifies the inputs and the engine, which must be the same for every shard.
    /// </summary>
    public string? Fingerprint { get; init; }

    public string? IdempotencyKey { get; init; }

    public string? RequestHash { get; init; }

    /// <summary>The answer's headers, as a JSON object.</summary>
    public string? ResultHeaders { get; init; }

    /// <summary>Problem details, as JSON.</summary>
    public string? Error { get; init; }

    /// <summary>
    /// The job's progress when the running step has done this fraction of its work. It stays below
    /// 1 until the job succeeds.
    /// </summary>
    public double ProgressWith(double fraction) =>
        0.99 * Math.Min((ShardsDone + fraction) / Math.Max(Shards, 1), 1);
}

/// <summary>One attempt at a step, counting from 1.</summary>
internal sealed record JobAttempt(string JobId, int Step, int Attempt)
{
    /// <summary>The attempts since the last outage or shutdown, this one included.</summary>
    public int Unexcused { get; init; }
}

/// <summary>A finished step: the attempt that counts, and the size of what it wrote.</summary>
internal sealed record JobOutput(JobAttempt By, long Bytes);
