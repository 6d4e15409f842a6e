using System.Runtime.ExceptionServices;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// How a long computation runs: on how many threads, and until cancelled. Neither changes its
/// result.
/// </summary>
internal sealed record Work(int Threads, CancellationToken Cancellation = default)
{
    public static Work Default { get; } = new(Environment.ProcessorCount);

    /// <summary>
    /// Hears the fraction done, from any thread. Each loop reports from 0 to 1, so a computation of
    /// several loops gives each its <see cref="Part"/>.
    /// </summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The same work, for a loop too short to report or nested in another.</summary>
    public Work Unreported => this with { Progress = null };

    public static int ChunkCount(int count, int size) => (int)((count + (size - 1L)) / size);

    /// <summary>
    /// The same work, for a stage that takes it from one fraction of the whole to another.
    /// </summary>
    public Work Part(double from, double to) =>
        Progress is { } report
            ? this with
            {
                Progress = done => report(from + done * (to - from)),
            }
            : this;

    /// <summary>
    /// Runs the body for 0, 1, …, <paramref name="count"/> − 1 and throws the failure with the
    /// lowest index, if any.
    /// </summary>
    public void For(int count, Action<int> body)
    {
        var (next, done) = (-1, 0);
        var failures = new SortedList<int, Exception>();
        HelperThread.Share(Drain, Math.Min(Threads, count) - 1);
        if (failures.Count > 0)
        {
            ExceptionDispatchInfo.Throw(failures.Values[0]);
        }

        void Drain()
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count; )
            {
                try
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index);
                    Progress?.Invoke((double)Interlocked.Increment(ref done) / count);
                }
                catch (Exception failure)
                {
                    Interlocked.Exchange(ref next, count);
                    lock (failures)
                    {
                        failures.Add(index, failure);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Cuts <paramref name="count"/> rows into chunks of <paramref name="size"/>, and runs the body
    /// on each chunk's number, its first row and the row after its last. The cuts do not depend on
    /// the threads, so the number can key a random stream.
    /// </summary>
    public void ForChunks(int count, int size, Action<int, int, int> body) =>
        For(ChunkCount(count, size), chunk =>
            body(chunk, chunk * size, (int)Math.Min((chunk + 1L) * size, count))
        );

    public TResult[] Select<TItem, TResult>(
        IReadOnlyList<TItem> items,
        Func<TItem, TResult> compute
    )
    {
        var results = new TResult[items.Count];
        For(items.Count, index => results[index] = compute(items[index]));
        return results;
    }
}
