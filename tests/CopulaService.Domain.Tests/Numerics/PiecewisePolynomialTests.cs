using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class PiecewisePolynomialTests
{
    private static readonly PiecewisePolynomial Exponential = new(x => Exp(x), -2, 3, 40);

    [Fact]
    public void Each_lane_reads_its_own_segment()
    {
        var stream = new RandomStream(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var x = 5 * stream.NextLanes().Value - 2;
            Assert.All(Enumerable.Range(0, Width), lane =>
                Near.Relative(Math.Exp(x[lane]), Exponential.Evaluate(x)[lane], 1e-14)
            );
        }
    }

    [Theory]
    [InlineData(-2, -2)]
    [InlineData(-50, -2)]
    [InlineData(3, 3)]
    [InlineData(double.PositiveInfinity, 3)]
    public void Outside_the_table_it_holds_the_nearer_end(double x, double end) =>
        Near.Relative(Math.Exp(end), Exponential.Evaluate(Splat(x)).First(), 1e-14);

    [Fact]
    public void Not_a_number_passes_through() =>
        Assert.Equal(double.NaN, Exponential.Evaluate(Splat(double.NaN)).First());
}
