namespace CopulaService.Infrastructure.Databases;

/// <summary>
/// Joins a job's change to the registry, in its transaction: either the change is made or the job
/// is cancelled.
/// </summary>
internal static class JobFence
{
    public static async Task RequireRunningAsync(Connection connection, string id)
    {
        const string Mark =
            "UPDATE jobs SET changed_registry = TRUE WHERE id = @id AND finished_at IS NULL";
        if (await connection.ExecuteAsync(Mark, new { id }) == 0)
        {
            throw new OperationCanceledException("The job is not running.");
        }
    }
}
