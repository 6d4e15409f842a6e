using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// What a vine predicts for the other perils in the rows where one peril, the lead, has a claim.
/// Perils are indexed as in <see cref="Vine.Perils"/>.
/// </summary>
/// <param name="Chance">The lead's claim probability, averaged over the rows.</param>
/// <param name="Shares">For each peril, P(it claims | the lead claims).</param>
/// <param name="Ranks">
/// For each peril that was asked for, one pair for every joint claim drawn: the lead's rank among
/// its claims, and the peril's rank among its own.
/// </param>
internal sealed record ConditionalClaims(
    int Lead,
    double Chance,
    int Draws,
    double[] Shares,
    List<double[]>?[] Ranks
)
{
    /// <param name="chances">
    /// Claim probabilities, by peril and then by row. If all policies are alike, one row stands for
    /// them all.
    /// </param>
    public static ConditionalClaims Draw(
        Vine vine,
        IReadOnlyList<double[]> chances,
        int lead,
        IReadOnlyList<int> ranked,
        int? points = null
    )
    {
        // If every peril always claims, all the shares are 1 and only the scatter plot needs draws.
        var blocks =
            chances.All(peril => peril is [1]) ? 1
            : points is { } asked ? asked / VineSampler.BlockRows
            : vine.Count <= 10 ? 64
            : 32;
        var positions = vine.PositionsInOrder;
        var hits = new double[vine.Count];
        var ranks = positions
            .Select((_, peril) => ranked.Contains(peril) ? new List<double[]>() : null)
            .ToArray();
        LeadDraws.Draw(vine, lead, chances[lead], blocks, (sampler, rows) =>
        {
            var leads = sampler.Uniforms(positions[lead]).Scalars();
            for (var peril = 0; peril < vine.Count; peril++)
            {
                var uniforms = sampler.Uniforms(positions[peril]).Scalars();
                for (var i = 0; i < rows.Length; i++)
                {
                    if (
                        chances[peril][rows[i]] is > 0 and var chance
                        && uniforms[i].Complement <= chance
                    )
                    {
                        hits[peril]++;
                        ranks[peril]
                            ?.Add([
                                1 - leads[i].Complement / chances[lead][rows[i]],
                                1 - uniforms[i].Complement / chance,
                            ]);
                    }
                }
            }
        });
        var draws = blocks * VineSampler.BlockRows;
        return new(
            lead,
            chances[lead].Average(),
            draws,
            Array.ConvertAll(hits, count => count / draws),
            ranks
        );
    }

    /// <summary>
    /// How much one draw in which both perils claim adds to the <see cref="JointRate"/>.
    /// </summary>
    public double Resolution(ConditionalClaims other) =>
        Chance * other.Chance / (Chance + other.Chance) / Draws;

    /// <summary>
    /// The probability that both leads claim. Each lead's draws give an estimate, with a variance
    /// proportional to that lead's claim probability. The two are averaged with inverse-variance
    /// weights.
    /// </summary>
    public double JointRate(ConditionalClaims other) =>
        Resolution(other) * Draws * (Shares[other.Lead] + other.Shares[Lead]);
}
