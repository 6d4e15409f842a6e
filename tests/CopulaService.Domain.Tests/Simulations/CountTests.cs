using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Tests.Simulations;

public class CountTests
{
    private const int Draws = 100_000;

    [Theory]
    [InlineData(0.01)]
    [InlineData(2)]
    [InlineData(9.99)]
    [InlineData(10)]
    [InlineData(300)]
    [InlineData(100_000)]
    public void Each_sampler_has_its_mean_variance_and_cdf(double mean)
    {
        var trials = Math.Ceiling(4 * mean);
        Check("poisson", new() { ["mean"] = mean }, mean, k => Poisson.CDF(mean, k));
        Check(
            "negative-binomial",
            new() { ["mean"] = mean, ["dispersion"] = 0.5 },
            mean + 0.5 * mean * mean,
            k => 1 - Math.Pow(mean / (mean + 2), k + 1) * (1 + (k + 1) * 2 / (mean + 2))
        );
        Check(
            "binomial",
            new() { ["trials"] = trials, ["probability"] = mean / trials },
            mean * (1 - mean / trials),
            null
        );

        void Check(
            string family,
            Dictionary<string, double> parameters,
            double variance,
            Func<double, double>? cdf
        )
        {
            var (law, random) = (CountDistribution.Create(family, parameters), new RandomStream(1));
            double[] counts = [.. Enumerable.Range(0, Draws).Select(_ => law.Draw(random))];
            var squares = Estimate.OfReplicates(
                Array.ConvertAll(counts, count => (count - mean) * (count - mean))
            );
            Near.Absolute(
                mean,
                counts.Average(),
                4 * Math.Sqrt(variance / Draws),
                $"{family} mean"
            );
            Near.Absolute(variance, squares.Value, 4 * squares.StandardError, $"{family} variance");
            foreach (
                var k in cdf is null
                    ? []
                    : new[] { -1, 0, 2 }.Select(z =>
                        Math.Max(Math.Floor(mean + z * Math.Sqrt(variance)), 0)
                    )
            )
            {
                Near.Absolute(
                    cdf!(k),
                    counts.Count(count => count <= k) / (double)Draws,
                    2 / Math.Sqrt(Draws),
                    $"{family} cdf at {k}"
                );
            }
        }
    }

    [Theory]
    [InlineData(15, 1.25, 20, 15)]
    [InlineData(30, 1.5, 25, 25, 25, 25)]
    [InlineData(0, 0, 10, 3)]
    public void A_layer_cedes_until_its_reinstatements_run_out_and_charges_them_pro_rata(
        double ceded,
        double premium,
        params int[] events
    )
    {
        var layer = new EventLayer("xl", 10, 10, 1, [1, 0.5]);
        Assert.Equal(
            (ceded, premium),
            layer.Settle(events.Sum(amount => layer.Recoverable(Splat(amount)).First()))
        );
    }

    [Fact]
    public void A_compound_variable_s_columns_describe_the_same_events()
    {
        // Every event is 15 or 20, so a year's count and total tell how many there were of each.
        var plan = new SimulationPlan(5000);
        var frequency = CountDistribution.Create(
            "negative-binomial",
            new Dictionary<string, double> { ["mean"] = 6, ["dispersion"] = 3 }
        );
        plan.AddCompound(
            "x",
            frequency,
            Distribution.Create("empirical", null, [15, 20]),
            [new("xl", 10, 8, 1, new double[1000])],
            "layers"
        );
        plan.AddFormula("large", "(x - 15 * count(x)) / 5");
        plan.AddFormula(
            "right",
            "(xl_ceded == 5 * count(x) + 3 * large) * (largest(x) == if(large > 0, 20, 15 * (x > "
                + "0)))"
        );
        Assert.Equal(5000, plan.Run(1, Work.Default).Values(plan.Variables[^1]).Count(1.0));
    }
}
