using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class SpecialFunctionTests
{
    private static readonly ILookup<string, CsvRow> Table = ReferenceFiles
        .Rows("special-functions.csv")
        .ToLookup(row => row.Text("function"));

    [Fact]
    public void Exponentials_are_good_to_the_last_digits()
    {
        Check("exp", x => Exp(x), 5e-16);
        Check("exp", x => Exp(x, out _), 5e-16);
        Check("expm1", x => Expm1(x), 5e-16);
        Check("expm1", x => (Exp(x, out var minusOne), minusOne).minusOne, 5e-16);
    }

    [Fact]
    public void Logarithms_are_good_to_the_last_digits()
    {
        Check("log", x => Log(x), 5e-16);
        Check("log1p", x => Log1p(x), 5e-16);
        Check("log1mexp", Log1mExp, 1e-15);
        Check("softplus", Softplus, 1e-15);
        Check("softplus", x => LogSumExp(x, Lanes.Zero), 1e-15);
        Check("inverse-softplus", InverseSoftplus, 1e-15);
    }

    [Fact]
    public void Exp_and_log_agree_with_the_runtime_between_the_tabulated_points()
    {
        for (var x = -700.0; x < 700; x += 0.0371)
        {
            Near.Relative(Math.Exp(x), Exp(Splat(x)).First(), 5e-16);
            Near.Relative(Math.Log(Math.Exp(x)), Log(Splat(Math.Exp(x))).First(), 5e-16);
        }
    }

    [Theory]
    [InlineData(double.NegativeInfinity, 0, double.NaN)]
    [InlineData(-1000, 0, double.NaN)]
    [InlineData(0, 1, double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN, double.NaN)]
    public void Exp_and_log_have_the_usual_limits(double x, double exp, double log) =>
        Assert.Equal((exp, log), (Exp(Splat(x)).First(), Log(Splat(x)).First()));

    [Fact]
    public void The_normal_distribution_matches_the_reference_in_both_tails()
    {
        Check("normal-density", StandardNormal.Density, 1e-13);
        Check("normal-cdf", z => StandardNormal.Cdf(z).Folded, 1e-13);
        Assert.All(Table["normal-cdf"], row =>
        {
            Near.Relative(row["x"], StandardNormal.Quantile(new Probability(row["value"])), 1e-14);
            Near.Relative(
                new Probability(row["value"]).Complement,
                StandardNormal.Survival(row["x"]),
                1e-13
            );
        });
    }

    [Fact]
    public void Students_distribution_matches_the_reference_in_both_tails()
    {
        Check("log-gamma-half-step", a => Splat(StudentT.LogGammaHalfStep(a.First())), 1e-14);
        Assert.All(Rows("student-log-density"), row =>
            Near.Relative(
                row["value"],
                new StudentT(row["df"]).LogDensity(Splat(row["x"])).First(),
                1e-14
            )
        );
        Assert.All(Rows("student-cdf"), row =>
        {
            var student = new StudentT(row["df"]);
            foreach (var side in new[] { 1, -1 })
            {
                Near.Relative(
                    side * row["value"],
                    student.Cdf(Splat(side * row["x"])).First.Folded,
                    1e-11,
                    "cdf"
                );
                Near.Relative(
                    side * row["x"],
                    student.Quantile(new Probability(side * row["value"])).First(),
                    1e-10,
                    "quantile"
                );
            }
        });
    }

    // With two degrees of freedom the quantile is (2u − 1)/√(2u(1 − u)).
    [Fact]
    public void Students_quantile_is_right_where_other_libraries_throw() =>
        Near.Relative(
            (2e-7 - 1) / Math.Sqrt(2e-7 * (1 - 1e-7)),
            new StudentT(2).Quantile(Probability.Of(1e-7)).First(),
            1e-10
        );

    private static IEnumerable<CsvRow> Rows(string function)
    {
        Assert.NotEmpty(Table[function]);
        return Table[function];
    }

    private static void Check(string function, Func<Lanes, Lanes> compute, double tolerance) =>
        Assert.All(Rows(function), row =>
            Near.Relative(row["value"], compute(Splat(row["x"])).First(), tolerance)
        );
}
