namespace CopulaService.Domain.Numerics;

/// <summary>
/// A thread for heavy work. It stays alive for a while after its task, because a fit runs thousands
/// of parallel loops that each take under a millisecond. It does not come from the .NET thread
/// pool, because a fit that filled the pool would make quotes wait.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore never makes a wait handle."
)]
internal sealed class HelperThread
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(5);
    private static readonly List<HelperThread> Idle = [];

    private readonly SemaphoreSlim _offered = new(0);
    private readonly Lock _running = new();
    private Action? _task;

    /// <summary>
    /// Runs the task on the calling thread and on up to <paramref name="helpers"/> other threads,
    /// and returns when every run has ended. The task must not throw. A helper that has not started
    /// by the time the caller's own run ends skips the task.
    /// </summary>
    public static void Share(Action task, int helpers)
    {
        var borrowed = new List<HelperThread>(Math.Max(helpers, 0));
        try
        {
            while (borrowed.Count < helpers)
            {
                borrowed.Add(Borrow());
                Volatile.Write(ref borrowed[^1]._task, task);
                borrowed[^1]._offered.Release();
            }

            task();
        }
        finally
        {
            borrowed.ForEach(helper => helper.GiveBack());
        }
    }

    private static HelperThread Borrow()
    {
        lock (Idle)
        {
            if (Idle is [.., var waiting])
            {
                Idle.RemoveAt(Idle.Count - 1);
                return waiting;
            }
        }

        var helper = new HelperThread();
        new Thread(helper.Serve) { IsBackground = true }.UnsafeStart();
        return helper;
    }

    // The borrower returns the helper to the idle list. If the helper did that itself, it might
    // still be waiting for a core when the next loop began, and that loop would start another
    // thread.
    private void GiveBack()
    {
        if (Interlocked.Exchange(ref _task, null) is null)
        {
            // The helper took the task, and holds this lock until it is done.
            _running.Enter();
            _running.Exit();
        }

        lock (Idle)
        {
            Idle.Add(this);
        }
    }

    private void Serve()
    {
        while (_offered.Wait(IdleLife) || !TryRetire())
        {
            RunTask();
        }
    }

    // This is a separate method so that an idle thread holds no reference to the task, whose data
    // can then be freed.
    private void RunTask()
    {
        lock (_running)
        {
            Interlocked.Exchange(ref _task, null)?.Invoke();
        }
    }

    /// <summary>Takes this helper off the idle list. Returns false if it is borrowed.</summary>
    private bool TryRetire()
    {
        lock (Idle)
        {
            return Idle.Remove(this);
        }
    }
}
