using CopulaService.Domain.Portfolios;

namespace CopulaService.Domain.Simulations;

/// <summary>The step that defines a variable as a book's annual payout.</summary>
internal static class BookSteps
{
    /// <param name="sized">A book of about the same size, which needs no rows to be read.</param>
    /// <param name="load">Gives the real book and its warnings, once the plan runs.</param>
    /// <param name="seed">Null to take one from the variable's own stream.</param>
    public static void AddBook(
        this SimulationPlan plan,
        string name,
        AggregateSimulation sized,
        Func<(AggregateSimulation Book, IReadOnlyList<Warning> Warnings)> load,
        IReadOnlyList<Layer> layers,
        long? seed
    )
    {
        ProblemException.Within("aggregate", () => Layer.Require(layers));
        var eventSize = new AggregateErrors(sized).EventSize;
        List<Variable> variables = [plan.Define(name, "variable", eventSize)];
        foreach (var (i, layer) in layers.Index())
        {
            var field = $"aggregate.layers[{i}].name";
            variables.Add(
                plan.Define(
                    $"{SimulationPlan.RequireName(layer.Name, field)}_ceded",
                    field,
                    layer.Ceded(layer.Attachment + eventSize)
                )
            );
        }

        plan.AddSource(variables, (table, work) =>
        {
            var (book, warnings) = load();
            var totals = book.Totals(seed ?? (long)table.StreamFor(name).NextBits(), work);
            totals.CopyTo(table.Add(variables[0]).Scalars());
            foreach (var (layer, ceded) in layers.Zip(variables.Skip(1)))
            {
                Array.ConvertAll(totals, layer.Ceded).CopyTo(table.Add(ceded).Scalars());
            }

            table.Warnings.AddRange(
                warnings.Select(warning =>
                    warning with
                    {
                        Message = $"'{name}': {warning.Message}",
                    }
                )
            );
        });
    }
}
