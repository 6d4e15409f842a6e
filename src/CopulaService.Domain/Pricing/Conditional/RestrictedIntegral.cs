using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing.Conditional;

/// <summary>
/// The conditional integral. It computes P(A), or E[Y; A], the mean of a peril's loss Y counted as
/// 0 outside A. The event A restricts some perils to intervals of their ranks. A conditional mean
/// is the ratio E[Y; A]/P(A).
///
/// Plain simulation would waste nearly every draw on a rare event. So the perils are drawn one at a
/// time, each from its distribution given the earlier ones, truncated to its interval. Every draw
/// then lies in A, and its weight is the product of those intervals' conditional probabilities.
/// This is the GHK simulator. The mean weight estimates P(A), and the mean of weight × Y estimates
/// E[Y; A]. The integrand is smooth however rare A is.
///
/// The draws are Sobol points, pushed toward the tails by <see cref="TailStretch"/>. The spread of
/// 16 replicates gives the standard error. While that is too large, the integral is repeated with
/// more points, and finally with the best of several choices of lead (the peril drawn first) and
/// stretch.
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

    /// <summary>The relative error at which the integral stops.</summary>
    public double GoodEnough { get; init; } = Estimate.GoodEnough;

    public Estimate Compute()
    {
        if (_restricted.Length == 1)
        {
            return new(target is null ? LeadChance(_restricted[0]) : PartialMean());
        }

        // Only the lead's tail is sure to be sampled well, so a target whose loss has infinite
        // variance must be the lead.
        var firstLead = _tailIndex >= 0.5 ? target!.Value.Peril : _restricted[0];
        var usual = new Design(firstLead, UsualPower);
        return Run(usual, Replicates, seed: 0)
            .RefinedBy(
                () =>
                    Run(usual, 8 * Replicates, seed: 1)
                        .RefinedBy(() => RunBestDesign(firstLead), GoodEnough),
                GoodEnough
            );
    }

    // Tries other leads, and other stretches for the perils drawn after the lead. The best design
    // is run again on new points, so that choosing it does not bias the result.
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

    // In a Pareto tail with index ξ, the largest share s of the claims holds s^(1 − ξ) of the mean.
    // Solving that for ξ at s = 1e-6 measures how heavy any tail is, a wide lognormal's included.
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

        // The control variate has a known mean: 1 for the stretch weights, or the target's mean in
        // its interval when it leads. It errs together with the sum, so their ratio is more
        // precise.
        var known = design.Lead == target?.Peril ? PartialMean() / LeadChance(design.Lead) : 1;
        var ratio = Estimate.OfReplicates(Estimate.LinearisedRatio(sums, controls));
        return new(known * ratio.Value, known * ratio.StandardError);
    }

    private double PowerAt(DrawPlan plan, int position, Design design)
    {
        var peril = plan.Stages[position].Peril;
        if (peril == target?.Peril)
        {
            // If the loss has tail index ξ, a stretch with a power above 1/(1 − ξ) keeps the
            // integrand bounded.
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
