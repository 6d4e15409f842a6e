using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Simulations;

/// <summary>A catastrophe model's years, which take the place of draws.</summary>
/// <param name="Events">The periods of the first sample, then those of the next, and so on.</param>
/// <param name="Weights">Null if the periods are equally likely.</param>
internal sealed record PeriodLossTable(
    PeriodEvents Events,
    int Samples,
    PeriodWeights? Weights,
    LossBasis Basis
)
{
    private const int YearsInChunk = 1024;

    /// <param name="variables">The columns of <see cref="EventVariables.All"/>.</param>
    public void Fill(
        SimulationTable table,
        List<Variable> variables,
        IReadOnlyList<EventLayer> layers,
        Work work
    )
    {
        var years = Weights?.Resample(
            table.Simulations,
            Samples,
            table.StreamFor("period weights")
        );

        // Samples of one period share its events, so only periods count as independent.
        var evidence = Weights?.EvidenceFor(table.Simulations, Samples)
            ?? new(Events.Years / Samples, Events.Years);
        var byYear = new double[Events.Years];
        foreach (var (column, variable) in variables.Index())
        {
            work.Part((double)column / variables.Count, (column + 1.0) / variables.Count)
                .ForChunks(Events.Years, YearsInChunk, (_, first, end) =>
                {
                    for (var year = first; year < end; year++)
                    {
                        byYear[year] = Figure(Events.Of(year), column, layers);
                    }
                });
            var values = table.Add(variable).Scalars();
            for (var i = 0; i < table.Simulations; i++)
            {
                values[i] = byYear[years?[i] ?? i % byYear.Length];
            }

            table.RestOn(variable, evidence with { Basis = Basis });
        }
    }

    private static double Figure(
        ReadOnlySpan<double> events,
        int column,
        IReadOnlyList<EventLayer> layers
    )
    {
        switch (column)
        {
            case 0:
                return Total(events, null);
            case 1:
                return events.Length;
            case 2:
                return events.IsEmpty ? 0 : events[^1];
            default:
                var (index, part) = Math.DivRem(column - EventVariables.FirstLayerColumn, 2);
                var (ceded, premium) = layers[index].Settle(Total(events, layers[index]));
                return part == 0 ? ceded : premium;
        }
    }

    private static double Total(ReadOnlySpan<double> events, EventLayer? layer)
    {
        var total = 0.0;
        foreach (var loss in events)
        {
            total += layer?.Recoverable(loss) ?? loss;
        }

        return total;
    }
}
