using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

/// <summary>
/// The values themselves are checked against the reference through the gamma family.
/// </summary>
public class StandardGammaTests
{
    // The root of mpmath's incomplete gamma function, at 30 digits.
    [Fact]
    public void A_small_shape_has_a_tiny_quantile() =>
        Near.Relative(
            6.0730483624078825e-61,
            StandardGamma.Of(0.1).Quantile(Probability.Of(1e-6)).First(),
            1e-9
        );

    [Fact]
    public void The_table_inverts_the_cdf_for_every_shape_and_level()
    {
        for (
            var shape = StandardGamma.Shapes.Lower;
            shape <= StandardGamma.Shapes.Upper;
            shape *= 1.17
        )
        {
            var gamma = new StandardGamma(shape);
            for (var score = -21.2; score < 21.2; score += 0.113)
            {
                var level = StandardNormal.Cdf(score);
                if (gamma.Quantile(level).First() is > 1e-290 and var x)
                {
                    Assert.True(
                        gamma.Cdf(Splat(x * (1 - 1e-9))).First - level < 0,
                        $"shape {shape}, score {score}"
                    );
                    Assert.True(
                        gamma.Cdf(Splat(x * (1 + 1e-9))).First - level > 0,
                        $"shape {shape}, score {score}"
                    );
                }
                else
                {
                    Assert.True(
                        gamma.Cdf(Splat(2e-290)).First - level > 0,
                        $"shape {shape}, score {score}"
                    );
                }
            }
        }
    }

    [Fact]
    public void A_crowded_cache_changes_no_bit()
    {
        var levels = new RandomStream(1).NextLanes();
        new Work(4).For(1200, index =>
        {
            var shape = 0.5 + index % 400 / 7.0;
            Assert.Equal(
                new StandardGamma(shape).Quantile(levels),
                StandardGamma.Of(shape).Quantile(levels)
            );
        });
    }
}
