namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// Runs a long computation on a new thread, leaving the thread pool to answer requests.
/// </summary>
internal static class OwnThread
{
    private const TaskCreationOptions Options =
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;

    public static Task<T> RunAsync<T>(Func<T> compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, Options, TaskScheduler.Default);

    public static Task RunAsync(Action compute, CancellationToken cancellation) =>
        Task.Factory.StartNew(compute, cancellation, Options, TaskScheduler.Default);
}
