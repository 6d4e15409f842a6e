using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Jobs;

/// <summary>
/// Keeps jobs in the registry's database, so that any instance can run, report or cancel one. This
/// part adds, finds, ends and deletes jobs.
/// </summary>
internal sealed partial class JobStore(Database database, TimeProvider clock)
{
    private const string Unfinished = "finished_at IS NULL";

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>
    /// Stores the job, or returns the one that already has its id or its idempotency key.
    /// </summary>
    public Task<Job> AddAsync(
        Job job,
        string head,
        byte[] body,
        int mostUnfinished,
        CancellationToken cancellation
    ) =>
        database.WriteAsync(
            async connection =>
            {
                var sequence = await connection.SingleAsync<long>(
                    "UPDATE job_counter SET sequence = sequence + 1 RETURNING sequence"
                );
                if (
                    (
                        await FindAsync(connection, job.Id)
                        ?? await FindReplayAsync(connection, job)
                    ) is
                    { } first
                )
                {
                    return first;
                }

                if (
                    await connection.SingleAsync<long>(
                        $"SELECT COUNT(*) FROM jobs WHERE {Unfinished}"
                    ) >= mostUnfinished
                )
                {
                    throw new ProblemException(
                        ProblemKind.TooMany,
                        "too-many-jobs",
                        null,
                        $"The queue of {mostUnfinished} unfinished jobs is full. "
                            + "Try again later, cancel one, or raise Limits__QueuedJobs."
                    );
                }

                await connection.ExecuteAsync(
                    """
                    INSERT INTO jobs (id, sequence, status, path, version, created_by, created_at,
                        shards, fingerprint, idempotency_key, request_hash)
                    VALUES (@Id, @Sequence, 'Queued', @Path, @Version, @CreatedBy, @CreatedAt,
                        @Shards, @Fingerprint, @IdempotencyKey, @RequestHash)
                    """,
                    job with
                    {
                        Sequence = sequence,
                        CreatedAt = Now,
                    }
                );
                await connection.ExecuteAsync(
                    "INSERT INTO job_requests (job_id, head, body) VALUES (@Id, @head, @body)",
                    new
                    {
                        job.Id,
                        head,
                        body,
                    }
                );
                return (await FindAsync(connection, job.Id))!;
            },
            cancellation
        );

    /// <summary>
    /// The job that this one's author already started under the same idempotency key.
    /// </summary>
    public async Task<Job?> FindReplayAsync(Job job, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await FindReplayAsync(connection, job);
    }

    public async Task<Job> GetAsync(string id, CancellationToken cancellation) =>
        await FindAsync(id, cancellation) ?? throw NotFound(id);

    public async Task<Job?> FindAsync(string id, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await FindAsync(connection, id);
    }

    /// <summary>Lists jobs, oldest first.</summary>
    public async Task<Page<Job>> ListAsync(
        JobStatus? status,
        string? author,
        PageRequest page,
        CancellationToken cancellation
    )
    {
        var where = new Conditions()
            .And("sequence >", page.AfterNumber())
            .And("status =", status?.ToString())
            .And("created_by =", author);
        await using var connection = await database.OpenAsync(cancellation);
        var jobs = await connection.ListAsync<Job>(
            $"SELECT * FROM jobs WHERE {where} ORDER BY sequence LIMIT {page.Limit + 1}",
            where.Parameters
        );
        return page.Cut(jobs, job => job.Sequence);
    }

    public async Task<IReadOnlyList<Job>> ListUnfinishedAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.ListAsync<Job>(
            $"SELECT * FROM jobs WHERE {Unfinished} ORDER BY sequence"
        );
    }

    public async Task<(string Head, byte[] Body)> ReadRequestAsync(
        string id,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.SingleAsync<(string, byte[])>(
            "SELECT head, body FROM job_requests WHERE job_id = @id",
            new { id }
        );
    }

    /// <summary>
    /// Cancels the job, unless it has finished or has changed the registry. A job that has stored
    /// something must finish, so that its caller learns what it stored.
    /// </summary>
    public Task CancelAsync(string id, CancellationToken cancellation) =>
        database.WriteAsync(
            connection =>
                FinishAsync(connection, id, JobStatus.Cancelled, condition: "NOT changed_registry"),
            cancellation
        );

    /// <summary>False if the job had finished already.</summary>
    public Task<bool> FailAsync(string id, string error, CancellationToken cancellation) =>
        database.WriteAsync(
            connection => FinishAsync(connection, id, JobStatus.Failed, error),
            cancellation
        );

    /// <summary>Deletes the jobs that finished longer ago than this, with their results.</summary>
    public async Task ExpireAsync(TimeSpan age, CancellationToken cancellation)
    {
        IReadOnlyList<string> expired;
        await using (var connection = await database.OpenAsync(cancellation))
        {
            expired = await connection.ListAsync<string>(
                "SELECT id FROM jobs WHERE finished_at < @Before",
                new { Before = Now - age }
            );
        }

        foreach (var id in expired)
        {
            await database.WriteAsync(
                connection =>
                    connection.ExecuteAsync("DELETE FROM jobs WHERE id = @id", new { id }),
                cancellation
            );
        }
    }

    internal static ProblemException NotFound(string id) =>
        new(
            ProblemKind.NotFound,
            "job-not-found",
            null,
            $"There is no job {UserText.Quote(id)}. A finished job expires after Limits__JobHours. "
                + "GET /v1/jobs lists the rest."
        );

    private static async Task<Job?> FindAsync(Connection connection, string id) =>
        Names.IsValid(id)
            ? await connection.FindAsync<Job>("SELECT * FROM jobs WHERE id = @id", new { id })
            : null;

    private static async Task<Job?> FindReplayAsync(Connection connection, Job job)
    {
        var first = job.IdempotencyKey is null
            ? null
            : await connection.FindAsync<Job>(
                """
                SELECT * FROM jobs
                WHERE created_by = @CreatedBy AND idempotency_key = @IdempotencyKey
                """,
                job
            );
        return first is null || first.RequestHash == job.RequestHash
            ? first
            : throw IdempotencyKeys.Reused();
    }

    private async Task<bool> FinishAsync(
        Connection connection,
        string id,
        JobStatus status,
        string? error = null,
        string condition = "TRUE"
    )
    {
        var finished = await connection.ExecuteAsync(
            $"""
            UPDATE jobs SET status = @Status, error = @error, finished_at = @Now
            WHERE id = @id AND {Unfinished} AND {condition}
            """,
            new
            {
                id,
                Status = status.ToString(),
                error,
                Now,
            }
        );
        if (finished == 1)
        {
            await connection.ExecuteAsync(
                "DELETE FROM job_requests WHERE job_id = @id",
                new { id }
            );
            await connection.ExecuteAsync(
                $"""
                DELETE FROM job_chunks
                WHERE job_id = @id AND (step <> {Job.AnswerStep} OR attempt <> (
                    SELECT COALESCE(MAX(attempt), 0) FROM job_steps
                    WHERE job_id = @id AND step = {Job.AnswerStep}))
                """,
                new { id }
            );
        }

        return finished == 1;
    }
}
