using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>
/// Draws from a model under any conditions. The peril with the rarest condition is drawn first,
/// inside its interval, which is exact.
///
/// Each further condition has a probability that differs from row to row. Keeping each row with
/// that probability (rejection sampling) is exact too. If that would be too slow, or if a further
/// condition is an exact amount and so has only a density, the rows are weighted instead.
/// </summary>
internal sealed class ModelSampler
{
    private const int ChunkRows = 32 * VineSampler.BlockRows;
    private const double MostRejectionDraws = 5e7;

    private readonly int[] _positions;
    private readonly Marginal[]? _marginals;
    private readonly Restriction?[] _restrictions;
    private readonly int[] _restricted;
    private readonly DrawPlan _plan;
    private readonly List<Warning> _warnings;

    public ModelSampler(
        VineModel model,
        SampleScale scale,
        IReadOnlyList<Condition> given,
        IReadOnlyDictionary<string, MarginalOverride>? marginals
    )
    {
        var conditions = new ConditionSet(model.Vine, model.Resolver(marginals), given);
        _positions = model.Vine.PositionsInOrder;
        _marginals = scale == SampleScale.Loss ? model.Resolve(marginals) : null;
        _restrictions = [.. conditions.Restrictions];
        _restricted = ConditionSet.RarestFirst(_restrictions);
        _plan = new DrawPlan(model.Vine, _restricted);
        _warnings = [.. conditions.Warnings, .. model.WarningsOf(_marginals ?? [])];
    }

    private enum Method
    {
        Exact,
        Reject,
        Weight,
    }

    public Samples Draw(int count, long seed, Work work)
    {
        var method = ChooseMethod(count);
        var table = new DrawTable(count, _positions.Length);
        var weights = method == Method.Weight ? new double[count] : null;
        work.ForChunks(count, ChunkRows, (chunk, first, end) =>
            DrawChunk(
                table,
                weights,
                first,
                end,
                method,
                new RandomStream(seed).Substream(chunk),
                work.Cancellation
            )
        );
        if (weights is null)
        {
            return new(table, null, _warnings);
        }

        var scaled = weights.Max() > 0 ? RowWeights.Of(weights) : throw Condition.NeverTogether();
        return new(
            table,
            scaled.Values,
            [
                .. _warnings,
                new(
                    "weighted-rows",
                    "These conditions cannot be drawn exactly together, so use each row with its "
                        + "weight. "
                        + $"They are worth {scaled.EffectiveRows:F0} exact rows."
                ),
            ]
        );
    }

    private Method ChooseMethod(int count)
    {
        if (_restricted.Length < 2)
        {
            return Method.Exact;
        }

        var sampler = new VineSampler(_plan);
        var points = new SobolSequence(new RandomStream(0));
        var chances = new Lanes[VineSampler.BlockVectors];
        var pilot = new List<double>();
        for (var block = 0; block < 16; block++)
        {
            sampler.FillInnovations(points, block);
            DrawBlock(sampler, chances);
            pilot.AddRange(chances.Scalars());
        }

        return !(pilot.Max() > Condition.NegligibleChance) ? throw Condition.NeverTogether()
            : pilot.Min() == pilot.Max() ? Method.Exact
            : _restrictions[_restricted[1]] is { IsPoint: false }
            && count < MostRejectionDraws * pilot.Average()
                ? Method.Reject
            : Method.Weight;
    }

    // The first peril's chance is common to all rows, so it is divided out.
    private void DrawBlock(VineSampler sampler, Span<Lanes> chances)
    {
        chances.Fill(
            Splat(
                _restricted is [var lead, ..] && _restrictions[lead] is { IsPoint: false } interval
                    ? 1 / interval.Width
                    : 1
            )
        );
        sampler.Draw(VineSampler.BlockVectors, _restrictions, chances);
    }

    private void DrawChunk(
        DrawTable table,
        double[]? weights,
        int row,
        int end,
        Method method,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        var sampler = new VineSampler(_plan);
        var chances = new Lanes[VineSampler.BlockVectors];
        var values = new Lanes[_positions.Length * VineSampler.BlockVectors];
        while (row < end)
        {
            cancellation.ThrowIfCancellationRequested();
            sampler.FillInnovations(random);
            DrawBlock(sampler, chances);
            Rescale(sampler, values);
            var cells = values.Scalars();
            for (var drawn = 0; drawn < VineSampler.BlockRows && row < end; drawn++)
            {
                if (method == Method.Reject && !(random.NextUniform() < chances.Scalars()[drawn]))
                {
                    continue;
                }

                weights?[row] = chances.Scalars()[drawn];
                var target = table[row++];
                for (var column = 0; column < target.Length; column++)
                {
                    target[column] = cells[column * VineSampler.BlockRows + drawn];
                }
            }
        }
    }

    private void Rescale(VineSampler sampler, Lanes[] values)
    {
        for (var column = 0; column < _positions.Length; column++)
        {
            var uniforms = sampler.Uniforms(_positions[column]);
            var marginal = _marginals?[_positions[column]];
            for (var i = 0; i < uniforms.Length; i++)
            {
                values[column * uniforms.Length + i] = marginal is null
                    ? uniforms[i].Interior
                    : Min(marginal.Loss(uniforms[i]), double.MaxValue);
            }
        }
    }
}
