using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Draws one block of rows from each of several vines, using the same independent uniforms (the
/// innovations) for all of them. An instance holds working space for one thread.
/// </summary>
/// <param name="plans">
/// Indexed by the lead peril and then by vine. The last entry is for draws with no lead.
/// </param>
internal sealed class BlockDraws(DrawPlan[][] plans)
{
    private const int Vectors = VineSampler.BlockVectors;

    private readonly ProbabilityLanes[] _innovations = new ProbabilityLanes[plans.Length * Vectors];
    private readonly ProbabilityLanes[] _workspace = new ProbabilityLanes[
        plans.Max(lead => lead.Max(plan => plan.Slots)) * Vectors
    ];

    public int NoLead => plans.Length - 1;

    /// <summary>The lead's innovations. It is drawn first, so they are also its ranks.</summary>
    public Span<ProbabilityLanes> Leads => _innovations.AsSpan(0, Vectors);

    /// <summary>
    /// One extra set of uniforms, which decides whether each proposal is accepted.
    /// </summary>
    public Span<ProbabilityLanes> AcceptanceUniforms => _innovations.AsSpan(NoLead * Vectors);

    public void Refill(RandomStream random, int vectors)
    {
        for (var position = 0; position < plans.Length; position++)
        {
            random.Fill(_innovations.AsSpan(position * Vectors, vectors));
        }
    }

    /// <summary>A sampler whose uniforms the caller will set.</summary>
    public VineSampler Blank() => new(plans[NoLead][0], _workspace);

    /// <summary>Draws the block from one vine. The next draw overwrites the result.</summary>
    public VineSampler Draw(int lead, int vine, int vectors)
    {
        var sampler = new VineSampler(plans[lead][vine], _workspace);
        for (var position = 0; position < NoLead; position++)
        {
            _innovations
                .AsSpan(sampler.Plan.DimensionOf(position) * Vectors, vectors)
                .CopyTo(sampler.Innovation(position));
        }

        sampler.Draw(vectors);
        return sampler;
    }
}
