namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// What all the shards of a plan need, loaded once on each instance. Shards that start together
/// wait for the first to load it. If that one fails or is cancelled, the next tries again.
/// </summary>
internal static class Once
{
    public static Func<RunContext, Task<T>> Of<T>(Func<RunContext, Task<T>> load)
        where T : class
    {
        var (loading, loaded) = (new SemaphoreSlim(1), default(T));
        return async run =>
        {
            await loading.WaitAsync(run.Cancellation);
            try
            {
                return loaded ??= await load(run);
            }
            finally
            {
                loading.Release();
            }
        };
    }
}
