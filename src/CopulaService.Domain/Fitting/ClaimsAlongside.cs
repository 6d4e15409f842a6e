using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// What a vine expects of the other perils in rows where one peril, the lead, claims. Perils are in
/// the vine's own order.
/// </summary>
/// <param name="Chance">The lead's mean chance of a claim.</param>
/// <param name="Shares">For each peril, the chance that it claims too.</param>
/// <param name="Ranks">
/// For each peril that was asked for, every joint claim drawn: the lead's rank among claims, then
/// its own.
/// </param>
internal sealed record ClaimsAlongside(
    int Lead,
    double Chance,
    int Draws,
    double[] Shares,
    List<double[]>?[] Ranks
)
{
    /// <param name="chances">By peril and row. One row stands for a book of like policies.</param>
    public static ClaimsAlongside Draw(
        Vine vine,
        IReadOnlyList<double[]> chances,
        int lead,
        IReadOnlyList<int> ranked
    )
    {
        // Where every peril always claims the shares are 1, and only the scatter needs points.
        var blocks =
            chances.All(peril => peril is [1]) ? 1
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

    /// <summary>What one draw with both claims adds to the <see cref="JointRate"/>.</summary>
    public double Resolution(ClaimsAlongside other) =>
        Chance * other.Chance / (Chance + other.Chance) / Draws;

    /// <summary>
    /// The chance that both leads claim. Each one's draws give an estimate, whose variance is in
    /// proportion to its chance.
    /// </summary>
    public double JointRate(ClaimsAlongside other) =>
        Resolution(other) * Draws * (Shares[other.Lead] + other.Shares[Lead]);
}
