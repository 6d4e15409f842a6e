using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// Compares the model with the data on a row's total loss, T = ΣYⱼ: how often T is 0, and its
/// standard deviation. Both figures are sums over the perils:
///
/// P(T > 0) = Σⱼ E[1/(number of claims); j claims] and Var T = Σⱼ Cov(Yⱼ, T).
///
/// Term j is estimated from draws in which peril j, the lead, has a claim. A rare peril therefore
/// gets as many claims drawn as a common one.
/// </summary>
/// <param name="caps">
/// Each peril's losses are capped at this amount, so that one huge claim does not decide the
/// standard deviation.
/// </param>
internal sealed class TotalChecks(VineModel model, ObservedBook book, IReadOnlyList<double> caps)
{
    public const double CapLevel = 0.99;

    private const int FewestBlocks = 16;
    private const int MostBlocks = 128;

    // A lead with a higher claim probability than this is drawn unconditionally. It claims often
    // enough anyway, and its covariance is then less noisy.
    private const double CommonChance = 0.5;

    private readonly Marginal[] _marginals =
    [
        .. model.Vine.Perils.Select(peril => model.Marginals[peril]),
    ];

    public IEnumerable<ModelCheck> Run(Work work)
    {
        var perils = _marginals.Length;
        var blocks = Work.ChunkCount(
            Math.Clamp(2 * book.Rows / VineSampler.BlockRows, FewestBlocks, MostBlocks),
            perils
        );
        var parts = work.Select([.. Enumerable.Range(0, perils)], lead => PartOf(lead, blocks));
        var mean = parts.Sum(part => part.Top * part.Moments.First);
        var variance = parts.Sum(part =>
            part.IsPlain
                ? part.Moments.Covariance
                : part.Top * (part.Moments.Product - part.Moments.First * mean)
        );
        var (claimFree, spread, spreadError) = Observed();
        var draws = blocks * VineSampler.BlockRows;
        if (!book.Chances.Any(chances => chances is [1]))
        {
            var modelled = Math.Clamp(1 - parts.Sum(part => part.Top * part.ShareOfClaims), 0, 1);
            yield return ModelCheck.OfClaimFree(
                claimFree,
                modelled,
                book.Weights.EffectiveRows,
                parts.Average(part => part.Top) / draws / 4
            );
        }

        // Add the simulation's own error, taken to be that of a normal sample of the same size.
        var error = Math.Sqrt(
            spreadError * spreadError + Math.Max(variance, 0) / (2.0 * draws * perils)
        );
        yield return ModelCheck.OfSpread(spread, Math.Sqrt(Math.Max(variance, 0)), error);
    }

    private Part PartOf(int lead, int blocks)
    {
        var positions = model.Vine.PositionsInOrder;
        var isPlain = book.Chances[lead].Average() is > CommonChance or 0;
        var tops = isPlain ? Array.ConvertAll(book.Chances[lead], _ => 1.0) : book.Chances[lead];
        var (sums, shares) = (default(ScoreSums), Lanes.Zero);
        LeadDraws.Draw(model.Vine, lead, tops, blocks, (sampler, rows) =>
        {
            Span<Lanes> chances = stackalloc Lanes[1];
            for (var i = 0; i < VineSampler.BlockVectors; i++)
            {
                var (own, total, claims) = (Lanes.Zero, Lanes.Zero, Lanes.Zero);
                for (var peril = 0; peril < _marginals.Length; peril++)
                {
                    for (var lane = 0; lane < Width; lane++)
                    {
                        chances.Scalars()[lane] = book.Chances[peril][rows[i * Width + lane]];
                    }

                    var loss = Min(
                        _marginals[peril].Loss(sampler.Uniforms(positions[peril])[i], chances[0]),
                        caps[peril]
                    );
                    (own, total, claims) = (
                        peril == lead ? loss : own,
                        total + loss,
                        claims + ((loss > 0) & Lanes.One)
                    );
                }

                sums.Add(own, total, Lanes.One);
                shares += (own > 0) & (1 / claims);
            }
        });
        return new(
            isPlain,
            tops.Average(),
            sums.Moments,
            shares.Total() / (blocks * VineSampler.BlockRows)
        );
    }

    private (double ClaimFree, double Spread, double SpreadError) Observed()
    {
        var (totals, weights) = (new double[book.Rows], book.Weights.Values);
        foreach (var (amounts, cap) in book.Amounts.Zip(caps))
        {
            for (var row = 0; row < totals.Length; row++)
            {
                totals[row] += Math.Min(amounts[row], cap);
            }
        }

        var mean = MeanOf(total => total);
        var spread = Math.Sqrt(MeanOf(total => (total - mean) * (total - mean)));
        var kurtosis =
            spread > 0 ? MeanOf(total => (total - mean) / spread is var z ? z * z * z * z : 0) : 1;
        return (
            MeanOf(total => total > 0 ? 0 : 1),
            spread,
            spread / 2 * Math.Sqrt(Math.Max(kurtosis - 1, 0) / book.Weights.EffectiveRows)
        );

        double MeanOf(Func<double, double> figure)
        {
            var sum = 0.0;
            for (var row = 0; row < totals.Length; row++)
            {
                sum += weights[row] * figure(totals[row]);
            }

            return sum / totals.Length;
        }
    }

    /// <param name="Top">The probability of the part of the lead's range that was drawn.</param>
    /// <param name="Moments">
    /// The moments of the lead's loss and the total, within that part.
    /// </param>
    /// <param name="ShareOfClaims">
    /// The mean, within that part, of 1/(number of claims) if the lead claims and 0 if not.
    /// </param>
    private sealed record Part(
        bool IsPlain,
        double Top,
        ScoreMoments Moments,
        double ShareOfClaims
    );
}
