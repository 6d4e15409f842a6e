using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// Draws from a vine for a book's rows, given that one peril, the lead, is in the top part of its
/// range. Usually that part is where the lead has a claim.
/// </summary>
internal static class LeadDraws
{
    /// <summary>
    /// Receives each block of draws: the sampler that holds its uniforms, and for each draw the row
    /// of the book that it belongs to.
    /// </summary>
    public delegate void BlockHandler(VineSampler sampler, ReadOnlySpan<int> rows);

    /// <param name="lead">The lead's index in <see cref="Vine.Perils"/>.</param>
    /// <param name="tops">
    /// For each row, the probability of that top part. Rows are drawn in proportion to it.
    /// </param>
    public static void Draw(Vine vine, int lead, double[] tops, int blocks, BlockHandler handle)
    {
        var rows = SampleRows(tops, blocks * VineSampler.BlockRows);
        var sampler = new VineSampler(new DrawPlan(vine, [vine.PositionsInOrder[lead]]));
        var points = new SobolSequence(new RandomStream(lead));
        for (var block = 0; block < blocks; block++)
        {
            var blockRows = rows.AsSpan(block * VineSampler.BlockRows, VineSampler.BlockRows);
            sampler.FillInnovations(points, block);
            var leads = sampler.Innovation(0).Scalars();
            for (var i = 0; i < leads.Length; i++)
            {
                leads[i] = leads[i].InTop(tops[blockRows[i]]);
            }

            sampler.Draw();
            handle(sampler, blockRows);
        }
    }

    // A systematic sample of rows, with probabilities proportional to their shares. The result is
    // in rising order of share.
    private static int[] SampleRows(double[] shares, int count)
    {
        var sorted = RadixSort.Sorted(shares, out var order);
        var (rows, step, passed, next) = (new int[count], sorted.Sum() / count, sorted[0], 0);
        for (var i = 0; i < count; i++)
        {
            while (passed < (i + 0.5) * step && next < sorted.Length - 1)
            {
                passed += sorted[++next];
            }

            rows[i] = order[next];
        }

        return rows;
    }
}
