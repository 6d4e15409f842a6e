using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class MaximiserTests
{
    private static readonly Dictionary<string, (Func<double, double> Function, double Top)> Curves =
        new()
        {
            ["parabola"] = (x => -(x - 1.3) * (x - 1.3), 1.3),
            ["lopsided"] = (x => 3 * x - Math.Exp(x), Math.Log(3)),
            ["bell"] = (x => 1 / (1 + (x + 2) * (x + 2)), -2),
            ["hyperbola"] = (x => -Math.Sqrt(0.01 + (x - 0.4) * (x - 0.4)), 0.4),
            ["rising"] = (Math.Atan, 5),
            ["falling"] = (x => Math.Exp(-x), -5),
            ["just inside a bound"] = (x => -Math.Cosh(x - 4.999), 4.999),
            ["undefined past a cliff"] = (x => Math.Log(4.5 - x) + 2 * x, 4),
        };

    public static TheoryData<string> CurveNames => [.. Curves.Keys];

    [Theory]
    [MemberData(nameof(CurveNames))]
    public void A_line_search_finds_the_top_from_any_start_and_stays_in_bounds(string name)
    {
        var (function, top) = Curves[name];
        foreach (
            var start in Enumerable
                .Range(0, 202)
                .Select(step => -5.05 + step * 0.05)
                .Where(x => double.IsFinite(function(x)))
        )
        {
            var (at, value) = LineMaximiser.Maximise(
                x => Math.Abs(x) <= 5 ? function(x) : throw new InvalidOperationException(),
                -5,
                5,
                start
            );
            Near.Absolute(top, at, 3e-5, $"from {start}");
            Assert.Equal(function(at), value);
        }
    }

    [Theory]
    [InlineData(-1.2, 1)]
    [InlineData(2, -2)]
    [InlineData(0, 0)]
    public void A_box_search_follows_Rosenbrocks_valley(double x, double y)
    {
        var (at, value) = BoxMaximiser.Maximise(
            p => -100 * Math.Pow(p[1] - p[0] * p[0], 2) - Math.Pow(1 - p[0], 2),
            [-2, -2],
            [2, 2],
            [x, y]
        );
        Near.Absolute(0, value, 1e-5);
        Assert.All(at, coordinate => Near.Absolute(1, coordinate, 0.01));
    }

    // The free top is at (3, −1, 0.5). With x held at its bound of 2, the best y is −0.1.
    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(2, 2, 2)]
    [InlineData(-2, -2, 9)]
    [InlineData(1.99999, -1, 0.5)]
    public void A_box_search_slides_along_a_bound_and_never_crosses_it(double x, double y, double z)
    {
        var (at, _) = BoxMaximiser.Maximise(Bowl, [-2, -2, -2], [2, 2, 2], [x, y, z]);
        Assert.All(new[] { 2, -0.1, 0.5 }.Zip(at), pair =>
            Near.Absolute(pair.First, pair.Second, 1e-3)
        );

        static double Bowl(double[] p)
        {
            Assert.All(p, coordinate => Assert.InRange(coordinate, -2, 2));
            var (a, b, c) = (p[0] - 3, p[1] + 1, p[2] - 0.5);
            return -(a * a + 1.8 * a * b + b * b + c * c);
        }
    }

    [Fact]
    public void A_multi_start_search_leaves_the_nearer_peak_for_a_higher_one()
    {
        Near.Absolute(-2, BoxMaximiser.Maximise(Peaks, [-5, -1], [5, 1], [-1.5, 0]).At[0], 1e-2);
        Near.Absolute(
            3,
            BoxMaximiser.MaximiseMultiStart(Peaks, [-5, -1], [5, 1], [-1.5, 0]).At[0],
            1e-2
        );

        static double Peaks(double[] p) =>
            Math.Exp(-Math.Pow(p[0] + 2, 2)) + 2 * Math.Exp(-Math.Pow(p[0] - 3, 2)) - p[1] * p[1];
    }

    [Fact]
    public void A_box_search_takes_one_variable_or_none()
    {
        Near.Absolute(
            Math.PI / 2,
            BoxMaximiser.Maximise(p => Math.Sin(p[0]), [0], [3], [0.2]).At[0],
            3e-5
        );
        Assert.Equal(7, BoxMaximiser.Maximise(_ => 7, [], [], []).Value);
    }
}
