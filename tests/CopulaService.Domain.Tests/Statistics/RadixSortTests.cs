using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Tests.Statistics;

public class RadixSortTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(5000, false)]
    [InlineData(5000, true)]
    public void It_agrees_with_a_stable_comparison_sort(int count, bool wholeNumbers)
    {
        var stream = new RandomStream(count);
        double[] special = [0, -0.0, double.Epsilon, double.NegativeInfinity, double.MaxValue, 1, Math.BitIncrement(1)];
        double[] values = [.. Enumerable.Range(0, count).Select(row =>
            wholeNumbers ? stream.NextIndex(50)
            : row % 5 == 0 ? special[stream.NextIndex(special.Length)]
            : Math.ScaleB(stream.NextUniform() - 0.5, stream.NextIndex(200) - 100))];
        Assert.Equal(values.Order(), RadixSort.Sorted(values));
        Assert.Equal(values.Order(), RadixSort.Sorted(values, out var order));
        Assert.Equal(Enumerable.Range(0, count).OrderBy(row => values[row]), order);
    }
}
