using CopulaService.Domain.Shocks;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace CopulaService.Domain.Tests.Shocks;

public class RateShockTests
{
    // For a gamma shock of shape k, E[exp(−tZ)] = (1 + t/k)^−k.
    [Theory]
    [InlineData(0.15, 0.02)]
    [InlineData(0.5, 1e-6)]
    [InlineData(1, 0.5)]
    [InlineData(0.3, 0.999999)]
    [InlineData(3, 0.24)]
    [InlineData(3, 0.9)]
    [InlineData(0.0005, 0.3)]
    public void The_rate_that_keeps_a_chance_has_its_closed_form(double cv, double chance)
    {
        var shape = 1 / (cv * cv);
        var expected = shape * (Math.Pow(1 - chance, -1 / shape) - 1);

        Near.Relative(
            expected,
            new RateShock(new(ShockFamily.Gamma, cv)).RateKeeping(chance),
            1e-4
        );
        Near.Relative(
            expected,
            new RateShock(new(ShockFamily.Gamma, 0, cv)).RateKeeping(chance),
            1e-4
        );
    }

    [Fact]
    public void Many_policies_keep_their_chances_under_a_national_and_a_regional_shock()
    {
        double[] chances = [0, 1e-9, 1e-5, 0.003, 0.07, 0.4, 0.95, 1];
        var rates = new RateShock(new(ShockFamily.Lognormal, 0.4, 0.8)).RatesKeeping(chances);

        // A product of lognormals is lognormal.
        var variance = Math.Log((1 + 0.16) * (1 + 0.64));
        Assert.Equal((0, double.PositiveInfinity), (rates[0], rates[^1]));
        foreach (var (chance, rate) in chances.Zip(rates).Skip(1).SkipLast(1))
        {
            var mean = GaussLegendreRule.Integrate(
                z =>
                    Normal.PDF(0, 1, z)
                    * (1 - Math.Exp(-rate * Math.Exp(z * Math.Sqrt(variance) - variance / 2))),
                -9,
                9,
                256
            );
            Near.Relative(chance, mean, 1e-4);
        }
    }
}
