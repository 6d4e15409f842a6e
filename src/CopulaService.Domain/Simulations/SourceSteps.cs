using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Simulations;

/// <summary>The steps that define one variable from a distribution or from given values.</summary>
internal static class SourceSteps
{
    public static void AddAmounts(this SimulationPlan plan, string name, Distribution distribution)
    {
        plan.WarnOfTail(name, distribution);
        var range =
            distribution.Quantile(Probability.One) - distribution.Quantile(Probability.Zero);
        var variable = plan.Define(name, "variable", distribution.Values is null ? 0 : range);
        plan.AddDrawn([variable], 1, (random, columns, first, end, _) =>
        {
            foreach (ref var vector in columns[0].AsSpan((first / Width)..VectorsFor(end)))
            {
                vector = distribution.Quantile(random.NextLanes());
            }
        });
    }

    public static void AddCounts(
        this SimulationPlan plan,
        string name,
        CountDistribution distribution
    )
    {
        var variable = plan.Define(name, "variable", eventSize: distribution.Variance > 0 ? 1 : 0);
        plan.AddDrawn([variable], 1, (random, columns, first, end, _) =>
        {
            foreach (ref var count in columns[0].Scalars()[first..end])
            {
                count = distribution.Draw(random);
            }
        });
    }

    /// <param name="values">
    /// Loads the values. It is called only when the plan runs, so checking a plan reads no data.
    /// </param>
    public static void AddValues(
        this SimulationPlan plan,
        string name,
        int count,
        Func<double[]> values,
        string field
    )
    {
        if (count != plan.Simulations)
        {
            throw ProblemException.Impossible(
                "wrong-length",
                field,
                $"'{name}' has {count} values, and there are {plan.Simulations} simulations. "
                    + "Give one value for each."
            );
        }

        var variable = plan.Define(name, "variable");
        plan.AddSupplied([variable], (table, _) => values().CopyTo(table.Add(variable).Scalars()));
    }

    public static void WarnOfTail(this SimulationPlan plan, string name, Distribution distribution)
    {
        if (distribution.TailIndex >= 0.5)
        {
            var lacking = distribution.TailIndex >= 1 ? "mean" : "variance";
            plan.Warnings.Add(
                new(
                    $"infinite-{lacking}",
                    $"'{name}' has no finite {lacking}, so its moments and tail means do not "
                        + "settle as simulations are added."
                )
            );
        }
    }
}
