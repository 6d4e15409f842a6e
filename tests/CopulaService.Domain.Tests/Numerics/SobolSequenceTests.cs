using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class SobolSequenceTests
{
    private const int Count = 1024;

    [Fact]
    public void Every_aligned_run_has_one_point_in_each_stratum_of_every_dimension()
    {
        for (var dimension = 0; dimension < 64; dimension++)
        {
            Assert.Equal(
                Enumerable.Range(0, Count),
                Points(7, dimension, run: 3).Select(u => (int)(u * Count)).Order()
            );
        }
    }

    [Fact]
    public void The_first_two_dimensions_put_one_point_in_each_square() =>
        Assert.Equal(
            Count,
            Points(1, 0)
                .Zip(Points(1, 1), (u, v) => ((int)(32 * u), (int)(32 * v)))
                .Distinct()
                .Count()
        );

    [Fact]
    public void Scrambles_are_unbiased_and_far_better_than_random_points()
    {
        // Π(u + ½) over six dimensions has mean 1, and plain Monte Carlo would err by 0.025.
        var errors = Enumerable
            .Range(0, 200)
            .Select(seed =>
            {
                var columns = Enumerable
                    .Range(0, 6)
                    .Select(dimension => Points(seed, dimension))
                    .ToList();
                return Enumerable
                        .Range(0, Count)
                        .Average(i =>
                            columns.Aggregate(1.0, (product, column) => product * (column[i] + 0.5))
                        ) - 1;
            })
            .ToList();
        var spread = Math.Sqrt(errors.Average(error => error * error));
        Assert.InRange(spread, 1e-5, 0.0025);
        Near.Absolute(0, errors.Average(), 3 * spread / Math.Sqrt(errors.Count));
    }

    private static double[] Points(int seed, int dimension, int run = 0)
    {
        var points = new ProbabilityLanes[Count / Width];
        new SobolSequence(new RandomStream(seed)).Fill(dimension, run * points.Length, points);
        return [.. points.Scalars().ToArray().Select(u => u.Value)];
    }
}
