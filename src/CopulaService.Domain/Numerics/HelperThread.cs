namespace CopulaService.Domain.Numerics;

/// <summary>
/// A thread for heavy work, kept for a while after its task, since a fit shares out thousands of
/// loops of under a millisecond. It is not the thread pool's: filling that would make quotes queue
/// behind a fit.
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
    /// Runs a task that does not throw, here and on up to so many helpers, and returns when every
    /// run has ended. A helper that has not woken by the end of the caller's own run is not waited
    /// for, and does not run it.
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

    // The borrower does this. Were it left to a helper that is waiting for a core, the next loop
    // would start another thread.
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

    // Apart from the loop, so that an idle thread keeps none of the task's data alive.
    private void RunTask()
    {
        lock (_running)
        {
            Interlocked.Exchange(ref _task, null)?.Invoke();
        }
    }

    /// <summary>False while it is borrowed.</summary>
    private bool TryRetire()
    {
        lock (Idle)
        {
            return Idle.Remove(this);
        }
    }
}
