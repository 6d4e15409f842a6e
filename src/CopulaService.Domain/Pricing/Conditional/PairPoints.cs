using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing.Conditional;

/// <summary>
/// Stored draws that give E[target's loss | one condition] quickly, for two perils that the vine
/// joins only through others.
///
/// The draws are weighted, and grouped by the <see cref="TailStrata"/> of the given peril, so a
/// condition selects a run of strata. The target's range is cut into cells, and each draw stores
/// only the cell in which it fell. A request tabulates the loss in each cell and takes a weighted
/// sum, without evaluating any copula.
/// </summary>
internal sealed class PairPoints
{
    public const int MostPoints = 1 << 20;

    private const int Cells = 8192;
    private const int Replicates = TailStrata.Replicates;
    private const double InnerPower = 1.25;

    private static readonly Marginal Typical = new(
        0.01,
        Distribution.Create(
            "lognormal",
            new Dictionary<string, double> { ["mu"] = 0, ["sigma"] = 1 }
        )
    );

    private readonly TailStrata _strata;
    private readonly ushort[] _cells;
    private readonly float[] _weights;

    private PairPoints(Vine vine, int given, int target, int count)
    {
        (_strata, _cells, _weights) = (new(count), new ushort[count], new float[count]);
        var sampler = new VineSampler(new DrawPlan(vine, [given, target], onlyThese: true));
        var points = new SobolSequence(new RandomStream(0));
        var (depths, weights) = (
            new Lanes[VineSampler.BlockVectors],
            new Lanes[VineSampler.BlockVectors]
        );
        var last = sampler.Plan.Stages.Count - 1;
        for (var block = 0; block < count / VineSampler.BlockRows; block++)
        {
            sampler.FillInnovations(points, block);
            for (var i = 0; i < depths.Length; i++)
            {
                // The target's own random number w is pushed toward its tail too: 1 − w = c², with
                // weight 2c.
                var (a, c) = (sampler.Innovation(0)[i].Value, sampler.Innovation(last)[i].Value);
                (depths[i], weights[i]) = (a, TailStrata.Weight(a) * 2 * c);
                (sampler.Innovation(0)[i], sampler.Innovation(last)[i]) = (
                    TailStrata.Uniform(a),
                    ProbabilityLanes.Of(c * c).Flipped
                );
            }

            for (var position = 1; position < last; position++)
            {
                TailStretch.Apply(sampler.Innovation(position), InnerPower, weights);
            }

            sampler.Draw();
            var targets = sampler.Uniforms(target).Scalars();
            for (var row = 0; row < VineSampler.BlockRows; row++)
            {
                var place = _strata.PlaceOf(
                    block * VineSampler.BlockRows + row,
                    depths.Scalars()[row]
                );
                _cells[place] = (ushort)
                    Math.Min(TailStrata.Depth(targets[row].Complement) * Cells, Cells - 1);
                _weights[place] = (float)weights.Scalars()[row];
            }
        }
    }

    public long Bytes => (long)_cells.Length * (sizeof(float) + sizeof(ushort));

    /// <summary>
    /// Makes the draws. A pilot run with a typical marginal decides how many the pair needs.
    /// </summary>
    public static PairPoints Prepare(Vine vine, int given, int target)
    {
        var pilot = new PairPoints(vine, given, target, 1 << 17);
        return pilot
            .ConditionalMean(Typical, Restriction.Top(Typical.ClaimProbability))
            .RelativeError switch
        {
            < 0.0015 => pilot,
            < 0.004 => new(vine, given, target, 1 << 19),
            _ => new(vine, given, target, MostPoints),
        };
    }

    /// <summary>E[target's loss | the given peril lies in the interval].</summary>
    public Estimate ConditionalMean(Marginal target, Restriction interval)
    {
        Span<Lanes> table = stackalloc Lanes[Cells / Width];
        var tableMean = Tabulate(target, table);
        var losses = table.Scalars();
        var (from, to) = (
            TailStrata.Depth(interval.Upper.Complement) * _strata.Count,
            TailStrata.Depth(interval.Lower.Complement) * _strata.Count
        );
        Span<double> sums = stackalloc double[Replicates];
        for (var stratum = (int)from; stratum < to; stratum++)
        {
            // The strata at the interval's ends count in part, which keeps the result continuous.
            var share = Math.Min(stratum + 1, to) - Math.Max(stratum, from);
            var cells = _cells.AsSpan(stratum * Replicates, Replicates);
            var weights = _weights.AsSpan(stratum * Replicates, Replicates);
            for (var replicate = 0; replicate < Replicates; replicate++)
            {
                sums[replicate] += share * weights[replicate] * losses[cells[replicate]];
            }
        }

        // Two errors do not show in the spread of the replicates. If the tail is too heavy for the
        // cells, the table misses the target's true mean. If the event is very rare, it covers few
        // strata. Both are added to the standard error.
        var sum = Estimate.OfReplicates(sums);
        var allowance = Math.Abs(tableMean / target.Mean - 1) + 1 / (to - from);
        return new Estimate(sum.Value, sum.StandardError + allowance * sum.Value)
            / new Estimate(_strata.Count * interval.Width);
    }

    // Fills the table with each cell's loss. The cell in which claims begin counts only for the
    // part of it that claims. Returns the mean loss that the table implies.
    private static double Tabulate(Marginal target, Span<Lanes> table)
    {
        var reach = TailStrata.Depth(target.ClaimProbability) * Cells;
        var mean = Lanes.Zero;
        for (var i = 0; i * Width < reach; i++)
        {
            var start = LaneIndices + i * Width;
            var share = Clamp(reach - start, 0, 1);
            var middle = Fma(share, 0.5, start) * (1.0 / Cells);
            table[i] = share * target.Loss(TailStrata.Uniform(middle));
            mean = Fma(table[i], TailStrata.Weight(middle), mean);
        }

        return mean.Total() / Cells;
    }
}
