using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Draws one block of innovations through each of several vines in turn, in one thread's working
/// space.
/// </summary>
/// <param name="plans">By lead and then by vine. The last lead is none.</param>
internal sealed class BlockDraws(DrawPlan[][] plans)
{
    private const int Vectors = VineSampler.BlockVectors;

    private readonly ProbabilityLanes[] _innovations = new ProbabilityLanes[plans.Length * Vectors];
    private readonly ProbabilityLanes[] _room = new ProbabilityLanes[
        plans.Max(lead => lead.Max(plan => plan.Slots)) * Vectors
    ];

    public int NoLead => plans.Length - 1;

    /// <summary>The lead's innovations, which are its uniforms.</summary>
    public Span<ProbabilityLanes> Leads => _innovations.AsSpan(0, Vectors);

    /// <summary>Uniforms that no peril uses.</summary>
    public Span<ProbabilityLanes> Spare => _innovations.AsSpan(NoLead * Vectors);

    public void Refill(RandomStream random, int vectors)
    {
        for (var position = 0; position < plans.Length; position++)
        {
            random.Fill(_innovations.AsSpan(position * Vectors, vectors));
        }
    }

    /// <summary>A sampler whose uniforms the caller will set.</summary>
    public VineSampler Blank() => new(plans[NoLead][0], _room);

    /// <summary>The result is valid until the next draw.</summary>
    public VineSampler Draw(int lead, int vine, int vectors)
    {
        var sampler = new VineSampler(plans[lead][vine], _room);
        for (var position = 0; position < NoLead; position++)
        {
            _innovations.AsSpan(position * Vectors, vectors).CopyTo(sampler.Innovation(position));
        }

        sampler.Draw(vectors);
        return sampler;
    }
}
