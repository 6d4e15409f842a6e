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
        double[] special =
        [
            0,
            -0.0,
            double.Epsilon,
            double.NegativeInfinity,
            double.MaxValue,
            1,
            Math.BitIncrement(1),
        ];
        double[] values =
        [
            .. Enumerable
                .Range(0, count)
                .Select(row =>
                    wholeNumbers ? stream.NextIndex(50)
                    : row % 5 == 0 ? special[stream.NextIndex(special.Length)]
                    : Math.ScaleB(stream.NextUniform() - 0.5, stream.NextIndex(200) - 100)
                ),
        ];
        Assert.Equal(values.Order(), RadixSort.Sorted(values));
        Assert.Equal(values.Order(), RadixSort.Sorted(values, out var order));
        Assert.Equal(Enumerable.Range(0, count).OrderBy(row => values[row]), order);
    }

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(-1, 1e-6)]
    [InlineData(1, 1e-4)]
    public void Values_that_differ_only_in_their_last_digits_are_ordered(
        double centre,
        double spread
    )
    {
        var stream = new RandomStream(1);
        double[] values =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(_ => centre + spread * (stream.NextIndex(3000) / 3000.0 - 0.5)),
        ];
        Assert.Equal(
            Enumerable.Range(0, values.Length).OrderBy(row => values[row]),
            RadixSort.Order(values)
        );
    }
}
