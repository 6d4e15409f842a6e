using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Distributions;

public class DistributionTests
{
    [Theory]
    [InlineData("cauchy 0 1", "unknown-family", "family")]
    [InlineData("lognormal 8", "missing-field", "parameters.sigma")]
    [InlineData("lognormal 8 40", "out-of-range", "parameters.sigma")]
    [InlineData("lognormal 8 1 weights 1", "unknown-parameter", "parameters.weights")]
    [InlineData("lognormal 8 1 body gamma 1 1", "unknown-parameter", "body")]
    [InlineData("empirical", "wrong-length", "parameters.values")]
    [InlineData("empirical 1 2 5 4", "not-ascending", "parameters.values[3]")]
    [InlineData("empirical -1 2", "out-of-range", "parameters.values[0]")]
    [InlineData("empirical 1 NaN", "out-of-range", "parameters.values[1]")]
    [InlineData("empirical 1 2 weights 1", "wrong-length", "parameters.weights")]
    [InlineData("empirical 1 2 weights 1 0", "out-of-range", "parameters.weights[1]")]
    [InlineData("spliced 100 0.1 0.2 50", "missing-field", "body")]
    [InlineData("spliced 100 0.1 0.2 50 body pareto 2 500", "empty-body", "body")]
    public void Bad_input_is_refused_by_field(string text, string code, string field)
    {
        var problem = Assert.Throws<ProblemException>(() => Laws.Parse(text));
        Assert.Equal((code, field), (problem.Code, problem.Field));
    }

    [Theory]
    [InlineData("pareto 4 10", 0.25)]
    [InlineData("lomax 0.5 10", 2)]
    [InlineData("generalized-pareto -0.3 10 0", -0.3)]
    [InlineData("spliced 100 0.1 0.2 50 body pareto 1 5", 0.2)]
    [InlineData("lognormal 0 3", 0)]
    public void The_tail_index_is_the_extreme_value_index(string text, double index) =>
        Assert.Equal(index, Laws.Parse(text).TailIndex);

    [Fact]
    public void An_empirical_quantile_on_a_step_is_the_lower_value()
    {
        var law = Distribution.Create(
            "empirical",
            null,
            [.. Enumerable.Range(1, 1000).Select(value => (double)value)]
        );
        Assert.All(Enumerable.Range(1, 999), rank =>
        {
            Assert.Equal(rank, law.Quantile(Probability.Of(rank / 1000.0)));
            Assert.Equal(rank, law.Quantile(Probability.Of(1 - rank / 1000.0).Flipped));
            Assert.Equal(rank + 1, law.Quantile(Probability.Of(rank / 1000.0 + 1e-9)));
        });
    }

    [Theory]
    [InlineData("empirical 5 10 10 25", 10, 0.25, 0.75)]
    [InlineData("spliced 25 0.25 0.5 40 body empirical 5 10 25 400", 25, 0.5, 0.75)]
    public void An_atom_lies_between_the_two_cdfs(string text, double x, double below, double upTo)
    {
        Near.Absolute(below, Laws.Parse(text).CdfBelow(x).Value, 1e-15);
        Near.Absolute(upTo, Laws.Parse(text).Cdf(x).Value, 1e-15);
    }

    [Fact]
    public void Repeated_scaling_keeps_an_atom_on_the_threshold_inside_the_body()
    {
        var law = Laws.Parse("spliced 25.3 0.25 0.5 40 body empirical 5 10 25.3");
        Assert.All(Enumerable.Range(1, 50), step =>
            Near.Relative(
                law.Mean * 0.37 * step * 1.1,
                law.Scaled(0.37 * step).Scaled(1.1).Mean,
                1e-14
            )
        );
    }

    [Fact]
    public void Changing_the_list_of_values_afterwards_changes_nothing()
    {
        double[] values = [1, 2, 3];
        var law = Distribution.Create("empirical", null, values);
        values[2] = 100;
        Assert.Equal([1, 2, 3], law.Values);
    }
}
