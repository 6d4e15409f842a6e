namespace CopulaService.Domain.Numerics;

/// <summary>
/// A thread for heavy work, kept for a while after its task, since a fit shares out thousands of loops of under a millisecond.
/// It is not the thread pool's: filling that would make quotes queue behind a fit.
/// </summary>
internal static class HelperThread
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(5);
    private static readonly List<Mailbox> Idle = [];

    /// <summary>Runs a task that does not throw, on an idle thread or a new one.</summary>
    public static void Start(Action task)
    {
        lock (Idle)
        {
            if (Idle is [.., var waiting])
            {
                Idle.RemoveAt(Idle.Count - 1);
                waiting.Task = task;
                waiting.Filled.Release();
                return;
            }
        }

        new Thread(mailbox => Serve((Mailbox)mailbox!)) { IsBackground = true }.UnsafeStart(new Mailbox(new(0)) { Task = task });
    }

    private static void Serve(Mailbox mailbox)
    {
        using var filled = mailbox.Filled;
        do
        {
            mailbox.RunTask();
            lock (Idle)
            {
                Idle.Add(mailbox);
            }
        }
        while (filled.Wait(IdleLife) || (!Retire(mailbox) && filled.Wait(Timeout.Infinite)));
    }

    /// <summary>False if a task came just as the wait ran out.</summary>
    private static bool Retire(Mailbox mailbox)
    {
        lock (Idle)
        {
            return Idle.Remove(mailbox);
        }
    }

    private sealed class Mailbox(SemaphoreSlim filled)
    {
        public SemaphoreSlim Filled => filled;

        public Action? Task { private get; set; }

        // The task is forgotten, so that an idle thread keeps none of its data alive.
        public void RunTask()
        {
            Task!();
            Task = null;
        }
    }
}
