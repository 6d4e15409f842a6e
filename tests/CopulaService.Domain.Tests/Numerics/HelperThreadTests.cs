using System.Diagnostics;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

/// <summary>These count the process's threads, so nothing else may run beside them.</summary>
[CollectionDefinition(nameof(HelperThreadTests), DisableParallelization = true)]
[Collection(nameof(HelperThreadTests))]
public class HelperThreadTests
{
    [Fact]
    public void Loops_that_end_before_their_helpers_wake_do_not_pile_up_threads()
    {
        const int Threads = 8,
            Loops = 20_000,
            RuntimesOwn = 8;
        var (before, runs) = (ThreadCount(), 0);
        for (var loop = 0; loop < Loops; loop++)
        {
            new Work(Threads).For(Threads, _ => Interlocked.Increment(ref runs));
        }

        Assert.Equal(Loops * Threads, runs);
        Assert.InRange(ThreadCount(), 1, before + Threads + RuntimesOwn);
    }

    [Fact]
    public void Nested_loops_of_several_callers_each_wait_for_all_their_own_items()
    {
        new Work(3).For(600, _ =>
        {
            var finished = 0;
            new Work(3).For(5, _ =>
            {
                Thread.SpinWait(200);
                Interlocked.Increment(ref finished);
            });
            Assert.Equal(5, finished);
        });
    }

    private static int ThreadCount()
    {
        using var process = Process.GetCurrentProcess();
        return process.Threads.Count;
    }
}
