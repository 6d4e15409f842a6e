using System.Runtime.Intrinsics;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// A compound distribution: a random number of events, each with its own severity. Totals and layer
/// recoveries are accumulated as the events are drawn, so no event is stored.
/// </summary>
internal sealed class CompoundLosses(
    CountDistribution frequency,
    Distribution severity,
    IReadOnlyList<EventLayer> layers
)
{
    private const int BlockVectors = 64;

    /// <summary>
    /// Fills the simulations from first up to end, in the columns of
    /// <see cref="EventVariables.All"/>.
    /// </summary>
    public void Draw(
        RandomStream random,
        Lanes[][] columns,
        int first,
        int end,
        CancellationToken cancellation
    )
    {
        var uniforms = new ProbabilityLanes[BlockVectors];
        var events = new Lanes[BlockVectors + 1];
        var recoverable = new Lanes[layers.Count];
        var (used, counts) = (BlockVectors * Width, random.Substream(0));
        for (var simulation = first; simulation < end; simulation++)
        {
            var count = frequency.Draw(counts);
            var (total, largest) = (Lanes.Zero, Splat(double.NegativeInfinity));
            Array.Clear(recoverable);
            for (var left = count; left > 0; )
            {
                if (used == BlockVectors * Width)
                {
                    cancellation.ThrowIfCancellationRequested();
                    random.Fill(uniforms);
                    for (var i = 0; i < BlockVectors; i++)
                    {
                        events[i] = severity.Quantile(uniforms[i]);
                    }

                    used = 0;
                }

                var taken = (int)Math.Min(Math.Min(left, Width), BlockVectors * Width - used);
                var (amounts, isTaken) = (
                    Vector512.Create<double>(events.Scalars()[used..]),
                    LaneIndices < taken
                );
                (total, largest) = (
                    total + (amounts & isTaken),
                    Where(isTaken, Max(largest, amounts), largest)
                );
                for (var layer = 0; layer < recoverable.Length; layer++)
                {
                    recoverable[layer] += layers[layer].Recoverable(amounts) & isTaken;
                }

                (left, used) = (left - taken, used + taken);
            }

            columns[0].Scalars()[simulation] = total.Total();
            columns[1].Scalars()[simulation] = count;
            columns[2].Scalars()[simulation] = count > 0 ? largest.Largest() : 0;
            for (var layer = 0; layer < recoverable.Length; layer++)
            {
                (
                    columns[3 + 2 * layer].Scalars()[simulation],
                    columns[4 + 2 * layer].Scalars()[simulation]
                ) = layers[layer].Settle(recoverable[layer].Total());
            }
        }
    }
}
