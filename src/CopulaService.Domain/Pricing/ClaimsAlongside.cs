using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// What a vine expects of the other perils in rows where one peril, the lead, claims. Perils are in the vine's own order.
/// </summary>
/// <param name="Shares">For each peril, the chance that it claims too.</param>
/// <param name="Ranks">For each peril that was asked for, every joint claim drawn: the lead's rank among claims, then its own.</param>
internal sealed record ClaimsAlongside(double[] Shares, List<double[]>?[] Ranks)
{
    /// <param name="chances">By peril and row. One row stands for a book of like policies.</param>
    public static ClaimsAlongside Draw(Vine vine, IReadOnlyList<double[]> chances, int lead, IReadOnlyList<int> ranked)
    {
        // Where every peril always claims the shares are 1, and only the scatter needs points.
        var blocks = chances.All(peril => peril is [1]) ? 1 : vine.Count <= 10 ? 64 : 32;
        var positions = vine.PositionsInOrder;
        var rows = RowsThatClaim(chances[lead], blocks * VineSampler.BlockRows);
        var sampler = new VineSampler(new DrawPlan(vine, [positions[lead]]));
        var points = new SobolSequence(new RandomStream(lead));
        var (restrictions, unusedWeights) = (new Restriction?[vine.Count], new Lanes[VineSampler.BlockVectors]);
        var hits = new double[vine.Count];
        var ranks = positions.Select((_, peril) => ranked.Contains(peril) ? new List<double[]>() : null).ToArray();
        for (var block = 0; block < blocks; block++)
        {
            // A block has one restriction, so it takes rows of nearly the same chance.
            var blockRows = rows.AsSpan(block * VineSampler.BlockRows, VineSampler.BlockRows);
            var leadChance = chances[lead][blockRows[blockRows.Length / 2]];
            restrictions[positions[lead]] = Restriction.Top(leadChance);
            sampler.FillInnovations(points, block);
            sampler.Draw(VineSampler.BlockVectors, restrictions, unusedWeights);
            var leads = sampler.Uniforms(positions[lead]).Scalars();
            for (var peril = 0; peril < vine.Count; peril++)
            {
                var uniforms = sampler.Uniforms(positions[peril]).Scalars();
                for (var i = 0; i < blockRows.Length; i++)
                {
                    if (chances[peril][blockRows[i]] is > 0 and var chance && uniforms[i].Complement <= chance)
                    {
                        hits[peril]++;
                        ranks[peril]?.Add([1 - leads[i].Complement / leadChance, 1 - uniforms[i].Complement / chance]);
                    }
                }
            }
        }

        return new(Array.ConvertAll(hits, count => count / rows.Length), ranks);
    }

    // A systematic sample of rows in proportion to their chance, in rising order of it.
    private static int[] RowsThatClaim(double[] chances, int count)
    {
        var sorted = RadixSort.Sorted(chances, out var order);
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
