using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class WorkTests
{
    [Theory]
    [InlineData(1, 100)]
    [InlineData(4, 1000)]
    [InlineData(4, 0)]
    public void Every_item_runs_once_and_results_keep_their_order(int threads, int count)
    {
        var runs = new int[count];
        int[] items = [.. Enumerable.Range(0, count)];
        Assert.Equal(
            items,
            new Work(threads).Select(items, item => item * Interlocked.Increment(ref runs[item]))
        );
        Assert.All(runs, times => Assert.Equal(1, times));
    }

    [Fact]
    public void The_failure_with_the_lowest_index_is_thrown_even_if_it_comes_last()
    {
        using var laterFailed = new ManualResetEventSlim();
        var failure = Assert.Throws<InvalidOperationException>(() => new Work(2).For(2, index =>
            {
                if (index == 1)
                {
                    laterFailed.Set();
                    throw new InvalidOperationException("second");
                }

                Assert.True(
                    laterFailed.Wait(TimeSpan.FromSeconds(30)),
                    "The two items did not run side by side."
                );
                throw new InvalidOperationException("first");
            }));
        Assert.Equal("first", failure.Message);
    }

    [Fact]
    public void Cancelling_stops_the_items_that_have_not_begun()
    {
        using var source = new CancellationTokenSource();
        var runs = 0;
        Assert.Throws<OperationCanceledException>(() => new Work(1, source.Token).For(100, _ =>
            {
                runs++;
                source.Cancel();
            }));
        Assert.Equal(1, runs);
    }
}
