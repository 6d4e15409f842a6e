using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// Sobol draws of a vine with one peril, the lead, drawn first and pushed into its tail: 1 − U = a⁴, with weight 4a³.
/// They are sorted from the far tail inward, so the draws in which the lead claims are a prefix for any claim probability.
/// Each stratum of a is two vectors, whose 16 lanes belong to the 16 replicates.
/// </summary>
internal sealed class LeadPoints
{
    public const int Replicates = 2 * Width;

    private readonly int _strata;

    public LeadPoints(Vine vine, int lead, int count)
    {
        _strata = count / Replicates;
        Weights = new Lanes[count / Width];
        Dependent = new ProbabilityLanes[Weights.Length * vine.Count];
        Independent = new ProbabilityLanes[Dependent.Length];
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
                places[row] = (int)(a * _strata) * Replicates + (block * places.Length + row) / _strata;
                Weights.Scalars()[places[row]] = 4 * a * a * a / _strata;
                leads[row] = Probability.OfComplement(a * a * a * a);
            }

            for (var position = 0; position < vine.Count; position++)
            {
                Scatter(sampler.Innovation(position), sampler.Plan.Stages[position].Peril, Independent);
            }

            sampler.Draw();
            for (var peril = 0; peril < vine.Count; peril++)
            {
                Scatter(sampler.Uniforms(peril), peril, Dependent);
            }
        }

        void Scatter(Span<ProbabilityLanes> block, int peril, ProbabilityLanes[] draws)
        {
            for (var row = 0; row < places.Length; row++)
            {
                draws.Scalars()[(places[row] / Width * vine.Count + peril) * Width + places[row] % Width] = block.Scalars()[row];
            }
        }
    }

    /// <summary>By vector. Those of one replicate sum to about 1.</summary>
    public Lanes[] Weights { get; }

    /// <summary>By vector, then by peril.</summary>
    public ProbabilityLanes[] Dependent { get; }

    /// <summary>The same innovations without the vine, so that the two estimates share their error.</summary>
    public ProbabilityLanes[] Independent { get; }

    /// <summary>How many vectors hold every draw with the lead in its top <paramref name="share"/>.</summary>
    public int VectorsWithin(double share) => share <= 0 ? 0 : 2 * Math.Min((int)(Math.Sqrt(Math.Sqrt(share)) * _strata) + 1, _strata);
}
