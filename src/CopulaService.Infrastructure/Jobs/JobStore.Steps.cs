using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Jobs;

// This part records a job's steps. A step may run twice, after a crash or when a slow instance is
// taken for dead. Only the attempt that finishes first counts.
internal sealed partial class JobStore
{
    /// <summary>
    /// Begins an attempt at a step. Null if the step is done already, or the job has finished.
    /// </summary>
    public Task<JobAttempt?> StartAsync(string id, int step, CancellationToken cancellation) =>
        database.WriteAsync(
            async connection =>
            {
                var (starts, excused) = await LockRunningAsync(connection, id)
                    ? await connection.FindAsync<(int, int)>(
                        """
                        INSERT INTO job_steps (job_id, step, starts)
                        VALUES (@id, @step, 1)
                        ON CONFLICT (job_id, step) DO UPDATE SET starts = job_steps.starts + 1
                        WHERE job_steps.attempt IS NULL
                        RETURNING starts, excused_starts
                        """,
                        new { id, step }
                    )
                    : default;
                return starts == 0
                    ? null
                    : new JobAttempt(id, step, starts) { Unexcused = starts - excused };
            },
            cancellation
        );

    /// <summary>
    /// Records that the step's attempts so far met an outage or a shutdown, and so are no sign of a
    /// crash. The answer step is excused too, because the last shard goes straight on to it.
    /// </summary>
    public Task ExcuseAsync(string id, int step, CancellationToken cancellation) =>
        database.WriteAsync(
            async connection =>
                await LockRunningAsync(connection, id)
                && await connection.ExecuteAsync(
                    """
                    UPDATE job_steps SET excused_starts = starts
                    WHERE job_id = @id AND step IN (@step, @AnswerStep)
                    """,
                    new
                    {
                        id,
                        step,
                        Job.AnswerStep,
                    }
                ) > 0,
            cancellation
        );

    /// <summary>Progress never falls, even when a step starts again.</summary>
    public Task RaiseProgressAsync(string id, double progress, CancellationToken cancellation) =>
        database.WriteAsync(
            connection =>
                connection.ExecuteAsync(
                    $"""
                    UPDATE jobs SET progress = @progress
                    WHERE id = @id AND {Unfinished} AND progress < @progress
                    """,
                    new { id, progress }
                ),
            cancellation
        );

    /// <summary>
    /// Counts the shard, unless another attempt came first. True if that leaves no shard to do.
    /// </summary>
    public Task<bool> CompleteShardAsync(
        JobOutput output,
        string instance,
        CancellationToken cancellation
    ) =>
        database.WriteAsync(
            async connection =>
                await CompleteAsync(connection, output, instance)
                && await connection.SingleAsync<int>(
                    """
                    UPDATE jobs SET shards_done = shards_done + 1
                    WHERE id = @JobId
                    RETURNING shards - shards_done
                    """,
                    output.By
                ) == 0,
            cancellation
        );

    /// <summary>False if another attempt came first, or the job has ended otherwise.</summary>
    public Task<bool> SucceedAsync(
        JobOutput output,
        string instance,
        string headers,
        CancellationToken cancellation
    ) =>
        database.WriteAsync(
            async connection =>
                await CompleteAsync(connection, output, instance)
                && await FinishAsync(connection, output.By.JobId, JobStatus.Succeeded)
                && await connection.ExecuteAsync(
                    "UPDATE jobs SET progress = 1, result_headers = @headers WHERE id = @JobId",
                    new { output.By.JobId, headers }
                ) == 1,
            cancellation
        );

    /// <summary>
    /// The finished steps in order of number, which puts the answer step first.
    /// </summary>
    public async Task<IReadOnlyList<(JobOutput Output, string Instance)>> ListDoneAsync(
        string id,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        var steps = await connection.ListAsync<(
            int Step,
            int Attempt,
            long Bytes,
            string Instance
        )>(
            """
            SELECT step, attempt, bytes, instance
            FROM job_steps
            WHERE job_id = @id AND attempt IS NOT NULL
            ORDER BY step
            """,
            new { id }
        );
        return
        [
            .. steps.Select(step =>
                (new JobOutput(new(id, step.Step, step.Attempt), step.Bytes), step.Instance)
            ),
        ];
    }

    private async Task<bool> CompleteAsync(
        Connection connection,
        JobOutput output,
        string instance
    ) =>
        await LockRunningAsync(connection, output.By.JobId)
        && await connection.ExecuteAsync(
            """
            UPDATE job_steps SET attempt = @Attempt, bytes = @Bytes, instance = @instance
            WHERE job_id = @JobId AND step = @Step AND attempt IS NULL
            """,
            new
            {
                output.By.JobId,
                output.By.Step,
                output.By.Attempt,
                output.Bytes,
                instance,
            }
        ) == 1;

    /// <summary>
    /// Every change to a job's steps locks the job first, so none can deadlock or follow the job's
    /// end.
    /// </summary>
    private async Task<bool> LockRunningAsync(Connection connection, string id) =>
        await connection.ExecuteAsync(
            $"""
            UPDATE jobs SET status = 'Running', started_at = COALESCE(started_at, @Now)
            WHERE id = @id AND {Unfinished}
            """,
            new { id, Now }
        ) == 1;
}
