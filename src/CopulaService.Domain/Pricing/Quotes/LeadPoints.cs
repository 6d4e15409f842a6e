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
    public LeadPoints(Vine vine, int lead, int count)
    {
        Strata = new(count);
        Depths = new Lanes[count / Width];
        var dependent = vine.Names.Select(_ => new Probability[count]).ToArray();
        var independent = vine.Names.Select(_ => new Probability[count]).ToArray();
        var sampler = new VineSampler(new DrawPlan(vine, [lead]));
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
            for (var peril = 0; peril < vine.Count; peril++)
            {
                Scatter(sampler.Uniforms(peril).Scalars(), dependent[peril]);
            }
        }

        Dependent =
        [
            .. dependent.Select((draws, peril) => new SortedDraws(peril == lead ? [] : draws)),
        ];
        Independent =
        [
            .. independent.Select((draws, peril) => new SortedDraws(peril == lead ? [] : draws)),
        ];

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
