using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Tests.Copulas;

/// <summary>
/// An outlier's chance passes 1e-100 as dependence grows. A jump in its likelihood there would
/// mislead every search.
/// </summary>
public class UnderflowLikelihoodTests
{
    // Φ(2), so that a large loss and a zero have the normal scores 2 and at most 0.
    private const double Large = 0.9772498680518208;

    [Theory]
    [InlineData(0.995, false)]
    [InlineData(0.996, false)]
    [InlineData(0.999, false)]
    [InlineData(0.9999, false)]
    [InlineData(0.995, true)]
    [InlineData(0.996, true)]
    [InlineData(0.999, true)]
    [InlineData(0.9999, true)]
    public void A_large_loss_beside_a_zero_has_the_normal_tail_as_its_likelihood(
        double rho,
        bool isTied
    )
    {
        var (large, zero) = (Column(Large, isTied ? 1 : Large), Column(0, 0.5));
        var slope = rho / Math.Sqrt(1 - rho * rho);
        var expected =
            (isTied ? LogMeanTailAboveTwo(slope) : LogNormalTail(2 * slope)) - Math.Log(0.5);

        Near.Absolute(
            expected,
            PairLikelihood.Of(Copula("gaussian", rho), new(large, zero, RowWeights.Equal(1))),
            0.02
        );
        Near.Absolute(
            expected,
            PairLikelihood.Of(Copula("gaussian", rho), new(zero, large, RowWeights.Equal(1))),
            0.02
        );
    }

    private static IntervalColumn Column(double lower, double upper) =>
        new(new([0], 1), [Probability.Of(lower)], [Probability.Of(upper)]);

    // Mills's series, for z near 20 or above.
    private static double LogNormalTail(double z) =>
        -z * z / 2
        - Math.Log(z * Math.Sqrt(2 * Math.PI))
        + Math.Log(1 - 1 / (z * z) + 3 / Math.Pow(z, 4));

    // The mean of Φ(−slope·x) for a normal x above 2, by the midpoint rule.
    private static double LogMeanTailAboveTwo(double slope)
    {
        var (step, atTwo) = (0.005 / (slope * slope), LogNormalTail(2 * slope));
        var sum = Enumerable
            .Range(0, 4000)
            .Select(i => 2 + (i + 0.5) * step)
            .Sum(x => Math.Exp(LogNormalTail(slope * x) - atTwo - x * x / 2));
        return atTwo + Math.Log(sum * step / Math.Sqrt(2 * Math.PI) / (1 - Large));
    }
}
