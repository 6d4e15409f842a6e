namespace CopulaService.Infrastructure.Databases;

/// <summary>
/// Stops a cancelled job from changing the registry. The job is marked in the same transaction as
/// its change, so either the change is made or the job is cancelled, and never both.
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
