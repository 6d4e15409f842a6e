namespace CopulaService.Api.Hosting;

internal enum WorkMode
{
    /// <summary>The client waits for the answer, though it could have asked for a job.</summary>
    Direct,

    /// <summary>A job is being accepted. Its handler runs only as far as its heavy work, so that it refuses what it can first.</summary>
    Rehearsal,
    Job,
}

/// <summary>On whose behalf a handler is running. It flows with the calls, so that one handler serves requests and jobs alike.</summary>
/// <param name="Job">The job's id, unless the mode is direct.</param>
/// <param name="Progress">Hears how far the heavy work has got.</param>
internal sealed record WorkScope(WorkMode Mode, string? Job = null, Action<double>? Progress = null)
{
    private static readonly AsyncLocal<WorkScope?> Ambient = new();

    /// <summary>Null outside the routes that can run as jobs.</summary>
    public static WorkScope? Current => Ambient.Value;

    public async Task<T> RunAsync<T>(Func<Task<T>> handler)
    {
        Ambient.Value = this;
        return await handler();
    }
}
