using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing.Conditional;

/// <summary>
/// The probability of some restrictions, or a peril's mean loss over them. Every draw lands inside
/// the restrictions and is weighted by the chance of doing so (the GHK simulator), so the integrand
/// is smooth however rare the event.
/// </summary>
/// <param name="target">
/// The peril whose loss is integrated, which must be restricted to the top of its range; null for a
/// probability.
/// </param>
internal sealed class RestrictedIntegral(
    Vine vine,
    Restriction?[] restrictions,
    (int Peril, Marginal Marginal)? target,
    CancellationToken cancellation
)
{
    public const int MostPoints = 64 * Replicates * VineSampler.BlockRows;

    private const int Replicates = 16;
    private const double UsualPower = TailStretch.UsualPower;

    private readonly int[] _restricted = ConditionSet.RarestFirst(restrictions);
    private readonly double _tailIndex = target is var (_, marginal)
        ? ApparentTailIndex(marginal)
        : 0;

    public Estimate Compute()
    {
        if (_restricted.Length == 1)
        {
            return new(target is null ? LeadChance(_restricted[0]) : PartialMean());
        }

        // Only the lead's tail is sure to be explored, so a loss whose variance is infinite must
        // lead.
        var firstLead = _tailIndex >= 0.5 ? target!.Value.Peril : _restricted[0];
        var usual = new Design(firstLead, UsualPower);
        return Run(usual, Replicates, seed: 0)
            .RefinedBy(() =>
                Run(usual, 8 * Replicates, seed: 1).RefinedBy(() => RunBestDesign(firstLead))
            );
    }

    // Tries other leads, and other ways to explore the perils between. The best runs afresh, so
    // choosing it biases nothing.
    private Estimate RunBestDesign(int firstLead)
    {
        var design = _restricted
            .Take(4)
            .Append(target?.Peril ?? firstLead)
            .Distinct()
            .SelectMany(lead =>
                new Design[] { new(lead, 1), new(lead, UsualPower), new(lead, 2.5) }
            )
            .MinBy(design => Run(design, 4 * Replicates, seed: 2).RelativeError)!;
        return Run(design, MostPoints / VineSampler.BlockRows, seed: 3);
    }

    // A Pareto tail with index ξ has s^(1 − ξ) of its mean in its top s. Read at s = 1e-6, this
    // also ranks a wide lognormal.
    private static double ApparentTailIndex(Marginal marginal)
    {
        var top = Restriction.Top(1e-6 * marginal.ClaimProbability);
        return 1 - Math.Log(MeanOver(marginal, top) / marginal.Mean) / Math.Log(1e-6);
    }

    // E[Y; Y above x] = E[(Y − x)⁺] + x·P(Y above x).
    private static double MeanOver(Marginal marginal, Restriction top)
    {
        var threshold = marginal.Loss(top.Lower).First();
        return marginal.LayerMean(threshold, double.PositiveInfinity) + threshold * top.Width;
    }

    private double LeadChance(int lead) =>
        restrictions[lead] is { IsPoint: false } interval ? interval.Width : 1;

    private double PartialMean() =>
        MeanOver(target!.Value.Marginal, restrictions[target.Value.Peril]!.Value);

    private Estimate Run(Design design, int blocks, int seed)
    {
        var sampler = new VineSampler(
            new DrawPlan(vine, [design.Lead, .. _restricted], onlyThese: true)
        );
        var points = new SobolSequence(new RandomStream(seed));
        var (sums, controls) = (new double[Replicates], new double[Replicates]);
        Span<Lanes> stretchWeights = stackalloc Lanes[VineSampler.BlockVectors];
        Span<Lanes> chances = stackalloc Lanes[VineSampler.BlockVectors];
        for (var block = 0; block < blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            sampler.FillInnovations(points, block);
            stretchWeights.Fill(Splat((double)Replicates / blocks / VineSampler.BlockRows));
            for (var position = 0; position < sampler.Plan.Stages.Count; position++)
            {
                TailStretch.Apply(
                    sampler.Innovation(position),
                    PowerAt(sampler.Plan, position, design),
                    stretchWeights
                );
            }

            chances.Fill(Lanes.One);
            sampler.Draw(VineSampler.BlockVectors, restrictions, chances);
            Lanes sum = default,
                control = default;
            for (var i = 0; i < chances.Length; i++)
            {
                var value =
                    stretchWeights[i]
                    * (
                        target is var (peril, marginal)
                            ? marginal.Loss(sampler.Uniforms(peril)[i])
                            : Lanes.One
                    );
                sum += Where(chances[i] > 0, value * chances[i], Lanes.Zero);
                control += design.Lead == target?.Peril ? value : stretchWeights[i];
            }

            sums[block * Replicates / blocks] += sum.Total();
            controls[block * Replicates / blocks] += control.Total();
        }

        // The control's mean is known: 1 for the weights, or the target's own mean when it leads.
        // Dividing by it cancels error.
        var known = design.Lead == target?.Peril ? PartialMean() / LeadChance(design.Lead) : 1;
        var ratio = Estimate.OfReplicates(Estimate.LinearisedRatio(sums, controls));
        return new(known * ratio.Value, known * ratio.StandardError);
    }

    private double PowerAt(DrawPlan plan, int position, Design design)
    {
        var peril = plan.Stages[position].Peril;
        if (peril == target?.Peril)
        {
            // Under a power above 1/(1 − ξ), a loss with tail index ξ has a bounded integrand.
            return Math.Clamp(1.1 / (1 - Math.Min(_tailIndex, 0.9)), UsualPower, 10);
        }

        var affectsNothing =
            position == plan.Stages.Count - 1 || restrictions[peril] is { IsPoint: true };
        return affectsNothing ? 1
            : position == 0 ? UsualPower
            : design.InnerPower;
    }

    private sealed record Design(int Lead, double InnerPower);
}
