using System.Runtime.ExceptionServices;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Says how many threads a long computation may use, and lets it be cancelled. The result does not
/// depend on either setting.
/// </summary>
internal sealed record Work(int Threads, CancellationToken Cancellation = default)
{
    public static Work Default { get; } = new(Environment.ProcessorCount);

    /// <summary>
    /// Is called with the fraction done, possibly from any thread. Each loop reports from 0 to 1,
    /// so a computation of several loops should give each its own <see cref="Part"/>.
    /// </summary>
    public Action<double>? Progress { get; init; }

    /// <summary>
    /// A copy that reports no progress, for a loop that is short or nested in another.
    /// </summary>
    public Work Unreported => this with { Progress = null };

    public static int ChunkCount(int count, int size) => (int)((count + (size - 1L)) / size);

    /// <summary>
    /// A copy for one stage, whose progress runs from <paramref name="from"/> to
    /// <paramref name="to"/> of the whole.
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
    /// Splits <paramref name="count"/> rows into chunks of <paramref name="size"/>. The body is
    /// given each chunk's number, its first row and the row after its last. The chunks do not
    /// depend on the number of threads, so a chunk's number can select its random stream.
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
