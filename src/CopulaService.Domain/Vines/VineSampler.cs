using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Draws blocks of rows from a plan, by the inverse Rosenblatt transform. It holds one thread's
/// working space.
/// </summary>
/// <param name="workspace">
/// Memory for the plan's slots. Samplers may share it if they never run at the same time.
/// </param>
internal sealed class VineSampler(DrawPlan plan, ProbabilityLanes[]? workspace = null)
{
    /// <summary>
    /// The vectors in a block: few enough for its slots to stay in the processor's cache.
    /// </summary>
    public const int BlockVectors = 32;

    public const int BlockRows = BlockVectors * Width;

    private readonly ProbabilityLanes[] _slots = workspace
        ?? new ProbabilityLanes[plan.Slots * BlockVectors];

    public DrawPlan Plan => plan;

    /// <summary>
    /// Where the caller puts the independent uniforms of the peril drawn at this position.
    /// </summary>
    public Span<ProbabilityLanes> Innovation(int position) =>
        Slot(plan.Stages[position].Innovation);

    /// <summary>The peril's uniforms after a draw.</summary>
    public Span<ProbabilityLanes> Uniforms(int peril) => Slot(peril);

    public void FillInnovations(RandomStream random)
    {
        for (var position = 0; position < plan.Stages.Count; position++)
        {
            random.Fill(Innovation(position));
        }
    }

    public void FillInnovations(SobolSequence points, int block)
    {
        for (var position = 0; position < plan.Stages.Count; position++)
        {
            points.Fill(plan.DimensionOf(position), block * BlockVectors, Innovation(position));
        }
    }

    public void Draw(int vectors = BlockVectors) => Draw(vectors, [], []);

    /// <summary>
    /// Draws each restricted peril inside its restriction. Each row's weight is multiplied by the
    /// probability of that restriction given the earlier perils, or by the density if it is a
    /// point. If only the first peril is restricted, every row has the same weight and the draws
    /// are exact.
    /// </summary>
    /// <param name="restrictions">One for each peril, by position; empty if there are none.</param>
    public void Draw(int vectors, ReadOnlySpan<Restriction?> restrictions, Span<Lanes> weights)
    {
        foreach (var stage in plan.Stages)
        {
            foreach (var step in stage.Preparation)
            {
                Forward(step, vectors);
            }

            var restriction = restrictions.IsEmpty ? null : restrictions[stage.Peril];
            if (restriction is { IsPoint: true } point)
            {
                FixAtPoint(stage, point.Lower, weights[..vectors]);
                continue;
            }

            if (restriction is { } interval)
            {
                Truncate(stage, interval, weights[..vectors]);
            }

            for (var step = stage.Chain.Length - 1; step >= 0; step--)
            {
                Invert(stage.Chain[step], vectors);
            }
        }
    }

    private Span<ProbabilityLanes> Slot(int slot) =>
        _slots.AsSpan(slot * BlockVectors, BlockVectors);

    private void Forward(DrawStep step, int vectors)
    {
        var kernel = step.Kernel;
        var partner = Slot(step.Partner);
        var below = Slot(step.Below);
        var above = Slot(step.Above);
        for (var i = 0; i < vectors; i++)
        {
            above[i] = kernel.H1(kernel.First(partner[i]), kernel.Second(below[i]));
        }
    }

    private void Invert(DrawStep step, int vectors)
    {
        var kernel = step.Kernel;
        var partner = Slot(step.Partner);
        var below = Slot(step.Below);
        var above = Slot(step.Above);
        for (var i = 0; i < vectors; i++)
        {
            below[i] = kernel.InverseH1(kernel.First(partner[i]), above[i]);
        }
    }

    private void Truncate(DrawStage stage, Restriction interval, Span<Lanes> weights)
    {
        var innovation = Slot(stage.Innovation);
        for (var i = 0; i < weights.Length; i++)
        {
            ProbabilityLanes lower = interval.Lower,
                upper = interval.Upper;
            foreach (var (kernel, partner, _, _) in stage.Chain)
            {
                var given = kernel.First(Slot(partner)[i]);
                lower = interval.Lower.IsEnd ? lower : kernel.H1(given, kernel.Second(lower));
                upper = interval.Upper.IsEnd ? upper : kernel.H1(given, kernel.Second(upper));
            }

            weights[i] *= Max(upper - lower, 0);
            innovation[i] = ProbabilityLanes.Between(lower, upper, innovation[i]);
        }
    }

    private void FixAtPoint(DrawStage stage, Probability point, Span<Lanes> weights)
    {
        Slot(stage.Peril).Fill(point);
        foreach (var step in stage.Chain)
        {
            Forward(step, weights.Length);
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] *= Exp(
                    step.Kernel.LogDensity(
                        step.Kernel.First(Slot(step.Partner)[i]),
                        step.Kernel.Second(Slot(step.Below)[i])
                    )
                );
            }
        }
    }
}
