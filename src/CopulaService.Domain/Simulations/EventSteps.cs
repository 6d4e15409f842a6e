using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Simulations;

/// <summary>The steps that define a variable from events, on which layers can be written.</summary>
internal static class EventSteps
{
    public static void AddCompound(
        this SimulationPlan plan,
        string name,
        CountDistribution frequency,
        Distribution severity,
        IReadOnlyList<EventLayer> layers,
        string layersField
    )
    {
        var variables = new EventVariables(plan, name, layers, layersField);
        variables.SetEventSizes(
            frequency.Variance > 0 ? Math.Abs(severity.Quantile(Probability.Of(0.9))) : 0,
            layer => frequency.Mean > 0 ? MeanRecoverable(severity, layer) : 0
        );
        plan.WarnOfTail(name, severity);
        plan.Events +=
            plan.Simulations * frequency.Mean
            + 3 * Math.Sqrt(plan.Simulations * frequency.Variance);
        var losses = new CompoundLosses(frequency, severity, layers);
        plan.AddSource(variables.All, (table, work) =>
        {
            table.Draw(variables.All, 1 + frequency.Mean, work, losses.Draw);
            variables.WarnOfExcessCession(table);
        });
    }

    /// <param name="load">
    /// Gives the table. It is called only when the plan runs, so checking a plan reads no data.
    /// </param>
    public static void AddPeriodLosses(
        this SimulationPlan plan,
        string name,
        Func<PeriodLossTable> load,
        IReadOnlyList<EventLayer> layers
    )
    {
        var variables = new EventVariables(plan, name, layers, "layers");
        plan.AddSupplied(variables.All, (table, work) =>
        {
            var losses = load();
            if (losses.Weights is { } weights)
            {
                table.Warnings.Add(weights.Resampling(name, table.Simulations, losses.Samples));
            }

            losses.Fill(table, variables.All, layers, work);
            variables.SetEventSizes(losses.Events.MeanLoss(), losses.Events.MeanRecoverable);
            variables.WarnOfExcessCession(table);
        });
    }

    // An unlimited layer on a severity with no mean has none either, so it is given a limit.
    private static double MeanRecoverable(Distribution severity, EventLayer layer)
    {
        var chance = severity.Cdf(layer.Attachment).Complement;
        var limit = layer.Limit
            ?? (severity.TailIndex >= 1 ? Math.Max(layer.Attachment, 1) : layer.EventLimit);
        return chance > 0 ? severity.LayerMean(layer.Attachment, limit) / chance : 0;
    }
}
