using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// For each pair of perils with claim probabilities p and q, P(both claim)/(p·q). This is how many
/// times more often they claim together than independent perils would. Unlike Kendall's tau, it can
/// be observed in a book whose losses are mostly zero.
/// </summary>
internal static class JointClaimRatios
{
    /// <summary>
    /// The matrix of ratios, in the order of the perils. An entry is null on the diagonal, and for
    /// a peril with no marginal or no claims.
    /// </summary>
    public static double?[][] Of(VineModel model, Work work, int? points = null)
    {
        var (vine, positions) = (model.Vine, model.Vine.PositionsInOrder);
        double[] chances =
        [
            .. vine.Perils.Select(peril =>
                model.Marginals.GetValueOrDefault(peril)?.ClaimProbability ?? 0
            ),
        ];
        int[] perils = [.. Enumerable.Range(0, vine.Count)];
        var book = Array.ConvertAll(chances, chance => new[] { chance });
        var drawn = work.Select(perils, lead =>
            chances[lead] > 0 ? ConditionalClaims.Draw(vine, book, lead, [], points) : null
        );
        return Array.ConvertAll(perils, a =>
            Array.ConvertAll(perils, b => Ratio(Math.Min(a, b), Math.Max(a, b)))
        );

        double? Ratio(int a, int b)
        {
            if (a == b || drawn[a] is not { } first || drawn[b] is not { } second)
            {
                return null;
            }

            var pair = PerilSet.Of(positions[a], positions[b]);
            if (
                Math.Max(chances[a], chances[b]) == 1
                || !vine.ComponentOf(positions[a]).Contains(pair)
            )
            {
                return 1;
            }

            var joint = vine.Links.FirstOrDefault(link => link.Span == pair)
                is { Span.Count: 2 } edge
                ? BothInTop(vine.KernelOf(edge, positions[a]), chances[a], chances[b])
                : first.JointRate(second);
            return joint / chances[a] / chances[b];
        }
    }

    // P(U > 1 − p, V > 1 − q) is p times the mean of P(V > 1 − q | U) over U > 1 − p. This form
    // stays accurate for rare claims, where a difference of cdfs would cancel.
    private static double BothInTop(RotatedKernel? kernel, double p, double q) =>
        p
        * (
            kernel is null
                ? q
                : UnitQuadrature.Integrate(share =>
                    kernel
                        .H1(
                            kernel.First(
                                ProbabilityLanes.Between(
                                    Probability.OfComplement(p),
                                    Probability.One,
                                    share
                                )
                            ),
                            kernel.Second(Probability.OfComplement(q))
                        )
                        .Complement
                )
        );
}
