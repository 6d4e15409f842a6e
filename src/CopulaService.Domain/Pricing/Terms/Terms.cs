using CopulaService.Domain.Distributions;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// A policy's terms: each peril's own cover first, then the policy's on their sum.
/// </summary>
/// <param name="Policy">Applied to the sum of what the perils pay.</param>
/// <param name="Perils">
/// Each peril's own cover, by name. A peril that is left out is covered in full.
/// </param>
public sealed record Terms(Cover Policy, IReadOnlyDictionary<string, Cover>? Perils = null)
{
    public static Terms None { get; } = new(Cover.Full);

    /// <summary>Each peril's cover, by position.</summary>
    internal Cover[] CoversOf(Vine vine)
    {
        var covers = new Cover[vine.Count];
        Array.Fill(covers, Cover.Full);
        foreach (var (peril, cover) in Perils ?? Enumerable.Empty<KeyValuePair<string, Cover>>())
        {
            covers[vine.PositionOf(peril, $"terms.perils.{peril}")] = cover;
        }

        return covers;
    }

    /// <summary>
    /// Like <see cref="CoversOf"/>, but refuses a peril whose expected payout would be infinite.
    /// </summary>
    internal Cover[] PerilCovers(Vine vine, IReadOnlyList<Marginal> marginals)
    {
        var covers = CoversOf(vine);
        for (var peril = 0; peril < covers.Length; peril++)
        {
            if (
                !Policy.IsLimited
                && !covers[peril].IsLimited
                && !double.IsFinite(marginals[peril].Mean)
            )
            {
                throw ProblemException.Impossible(
                    "infinite-mean",
                    $"marginals.{vine.Names[peril]}.severity",
                    "This severity has no finite mean. Give the policy or the peril a limit, or "
                        + "use a lighter tail."
                );
            }
        }

        return covers;
    }
}
