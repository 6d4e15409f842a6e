using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// Sobol draws of a vine with one peril, the lead, drawn first and laid out in
/// <see cref="TailStrata"/>.
/// </summary>
internal sealed class LeadPoints
{
    /// <param name="plan">A plan that draws the lead first.</param>
    /// <param name="alike">
    /// Points of another vine on the same random numbers, whose independent draws are shared.
    /// </param>
    public LeadPoints(DrawPlan plan, int count, LeadPoints? alike = null)
    {
        var (lead, perils) = (plan.Stages[0].Peril, plan.Stages.Count);
        Strata = new(count);
        Depths = new Lanes[count / Width];
        var dependent = plan.Stages.Select(_ => new Probability[count]).ToArray();
        var independent = plan.Stages.Select(_ => new Probability[count]).ToArray();
        var sampler = new VineSampler(plan);
        var points = new SobolSequence(new RandomStream(lead));
        var places = new int[VineSampler.BlockRows];
        for (var block = 0; block < count / VineSampler.BlockRows; block++)
        {
            sampler.FillInnovations(points, block);
            var leads = sampler.Innovation(0).Scalars();
            for (var row = 0; row < places.Length; row++)
            {
                var a = leads[row].Value;
                places[row] = Strata.PlaceOf(block * places.Length + row, a);
                (Depths.Scalars()[places[row]], leads[row]) = (
                    a,
                    TailStrata.Uniform(Splat(a)).First
                );
            }

            foreach (var (position, stage) in sampler.Plan.Stages.Index())
            {
                Scatter(sampler.Innovation(position).Scalars(), independent[stage.Peril]);
            }

            sampler.Draw();
            for (var peril = 0; peril < perils; peril++)
            {
                Scatter(sampler.Uniforms(peril).Scalars(), dependent[peril]);
            }
        }

        Dependent = Sorted(dependent);
        (Independent, Depths) = (
            alike?.Independent ?? Sorted(independent),
            alike?.Depths ?? Depths
        );

        SortedDraws[] Sorted(Probability[][] byPeril) =>
            [.. byPeril.Select((draws, peril) => new SortedDraws(peril == lead ? [] : draws))];

        void Scatter(ReadOnlySpan<Probability> block, Probability[] draws)
        {
            for (var row = 0; row < places.Length; row++)
            {
                draws[places[row]] = block[row];
            }
        }
    }

    public TailStrata Strata { get; }

    /// <summary>The lead's depth at each point, as <see cref="TailStrata"/> defines it.</summary>
    public Lanes[] Depths { get; }

    /// <summary>The other perils' draws, by peril.</summary>
    public SortedDraws[] Dependent { get; }

    /// <summary>
    /// The other perils' draws under independence. They use the same random numbers as
    /// <see cref="Dependent"/>, so the two estimates err together.
    /// </summary>
    public SortedDraws[] Independent { get; }
}
