using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class RandomStreamTests
{
    private const int Cells = 16;
    private const int Draws = 64_000;

    // Computed with Python's integers. Stored results depend on these bits, so they must never
    // change.
    [Fact]
    public void The_bits_of_a_seed_are_fixed()
    {
        var stream = new RandomStream(42);
        Assert.Equal(
            (0xDBE744B73C6F7482UL, 0x93CA90408950FB06UL),
            (stream.NextBits(), stream.NextBits())
        );
        Assert.Equal(0xB2F80AF068A097D1UL, stream.Substream(7).NextBits());
    }

    [Fact]
    public void Lanes_fold_the_same_bits_as_single_draws()
    {
        var (single, vectors) = (new RandomStream(5), new ProbabilityLanes[3]);
        new RandomStream(5).Fill(vectors);
        foreach (var u in vectors.Scalars())
        {
            var bits = single.NextBits();
            Assert.Equal((bits % 2 == 1 ? -1 : 1) * Math.ScaleB((bits >> 12) + 0.5, -53), u.Folded);
        }
    }

    [Fact]
    public void Successive_draws_are_uniform_and_independent()
    {
        var stream = new RandomStream(1);
        AssertUniformPairs(_ => (stream.NextUniform(), stream.NextUniform()));
        AssertUniformPairs(_ => (stream.NextIndex(Cells) / (double)Cells, stream.NextUniform()));
        AssertUniformPairs(_ =>
        {
            var lanes = stream.NextLanes().Value;
            return (lanes[0], lanes[1]);
        });
    }

    [Fact]
    public void Neighbouring_seeds_and_substreams_are_independent()
    {
        var stream = new RandomStream(0);
        AssertUniformPairs(index =>
            (
                new RandomStream(2 * index).NextUniform(),
                new RandomStream(2 * index + 1).NextUniform()
            )
        );
        AssertUniformPairs(index =>
            (
                stream.Substream(2 * index).NextUniform(),
                stream.Substream(2 * index + 1).NextUniform()
            )
        );
        AssertUniformPairs(index => (stream.NextUniform(), stream.Substream(index).NextUniform()));
    }

    // Chi-squared with 255 degrees of freedom, within four standard deviations of its mean.
    private static void AssertUniformPairs(Func<int, (double First, double Second)> draw)
    {
        const double expected = (double)Draws / (Cells * Cells);
        var counts = new int[Cells * Cells];
        foreach (var (first, second) in Enumerable.Range(0, Draws).Select(draw))
        {
            counts[(int)(first * Cells) * Cells + (int)(second * Cells)]++;
        }

        Assert.InRange(
            counts.Sum(count => (count - expected) * (count - expected) / expected),
            165,
            345
        );
    }
}
