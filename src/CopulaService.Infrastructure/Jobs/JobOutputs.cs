using CopulaService.Infrastructure.Databases;

namespace CopulaService.Infrastructure.Jobs;

/// <summary>
/// Stores what a job's steps write, in chunks. A result can then stream without being held in
/// memory, and without keeping a connection open.
/// </summary>
internal sealed class JobOutputs(Database database)
{
    private const int ChunkBytes = 1 << 20;

    public async Task<JobOutput> WriteAsync(
        JobAttempt by,
        Stream source,
        CancellationToken cancellation
    )
    {
        var buffer = GC.AllocateUninitializedArray<byte>(ChunkBytes);
        var position = 0L;
        while (
            await source.ReadAtLeastAsync(
                buffer,
                ChunkBytes,
                throwOnEndOfStream: false,
                cancellation
            )
                is > 0
                    and var count
        )
        {
            await database.WriteAsync(
                connection =>
                    connection.ExecuteAsync(
                        """
                        INSERT INTO job_chunks (job_id, step, attempt, position, content)
                        VALUES (@JobId, @Step, @Attempt, @position, @Content)
                        """,
                        new
                        {
                            by.JobId,
                            by.Step,
                            by.Attempt,
                            position,
                            Content = count == ChunkBytes ? buffer : buffer[..count],
                        }
                    ),
                cancellation
            );
            position += count;
        }

        return new(by, position);
    }

    public async Task CopyAsync(
        JobOutput output,
        Stream destination,
        CancellationToken cancellation
    )
    {
        for (var position = 0L; position < output.Bytes; position += ChunkBytes)
        {
            await destination.WriteAsync(
                await ReadChunkAsync(output.By, position, cancellation),
                cancellation
            );
        }
    }

    private async Task<byte[]> ReadChunkAsync(
        JobAttempt by,
        long position,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.FindAsync<byte[]>(
            """
            SELECT content
            FROM job_chunks
            WHERE job_id = @JobId AND step = @Step AND attempt = @Attempt AND position = @position
            """,
            new
            {
                by.JobId,
                by.Step,
                by.Attempt,
                position,
            }
        ) ?? throw JobStore.NotFound(by.JobId);
    }
}
