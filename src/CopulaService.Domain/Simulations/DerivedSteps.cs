using CopulaService.Domain.Numerics;
using CopulaService.Domain.Simulations.Formulas;

namespace CopulaService.Domain.Simulations;

/// <summary>The steps that work on earlier variables: formulas and copulas.</summary>
internal static class DerivedSteps
{
    public static void AddFormula(this SimulationPlan plan, string name, string text)
    {
        var formula = ProblemException.Within("formula", () => new Formula(text, plan.FindOrNull));
        var variable = plan.Define(name, "variable");
        plan.DerivedSeconds += 2e-9 * plan.Simulations * formula.Length;
        var combines = plan.HasCopula && formula.Inputs.Distinct().Count() > 1;
        if (combines || formula.Inputs.Any(plan.FormulasOfReordered.Contains))
        {
            plan.FormulasOfReordered.Add(variable);
        }

        plan.AddDerived([.. formula.Inputs, variable], [variable], (table, work) =>
        {
            var results = table.Add(variable);
            table.Inherit(variable, formula.Inputs);
            table.ForEachChunk(name, formula.Length, work, (_, first, end) =>
                formula.Evaluate(
                    input => table[input],
                    first / Width,
                    results.AsSpan((first / Width)..VectorsFor(end))
                )
            );
        });
    }

    /// <param name="drawSeconds">The rough processor time of drawing a row.</param>
    /// <param name="draw">
    /// Draws the given number of rows from the copula, with the given seed.
    /// </param>
    public static void AddCopula(
        this SimulationPlan plan,
        IReadOnlyList<string> names,
        int dimension,
        double drawSeconds,
        Func<int, long, Work, DrawTable> draw
    )
    {
        if (names.Count != dimension)
        {
            throw ProblemException.Impossible(
                "wrong-dimension",
                "to",
                $"The copula joins {dimension} variables, and {names.Count} are listed."
            );
        }

        Variable[] variables = [.. names.Select((name, i) => plan.Find(name, $"to[{i}]"))];
        foreach (var (i, variable) in variables.Index())
        {
            if (variables.Take(i).FirstOrDefault(plan.Groups.Of(variable).Contains) is { } earlier)
            {
                throw ProblemException.Impossible(
                    "already-coupled",
                    $"to[{i}]",
                    earlier == variable
                        ? $"'{variable.Name}' is listed twice."
                        : $"'{earlier.Name}' and '{variable.Name}' were linked by "
                            + $"steps[{plan.Groups.StepThatLinked(earlier, variable)}], "
                            + "so neither can be reordered without the other. "
                            + "Apply the copula before that step."
                );
            }
        }

        plan.DerivedSeconds += (3e-7 * dimension + drawSeconds) * plan.Simulations;
        var targets = Array.ConvertAll(variables, variable => (variable, plan.Groups.Of(variable)));
        plan.HasCopula = true;
        plan.AddDerived(variables, [], (table, work) =>
        {
            var random = table.StreamFor(string.Join(',', names));
            var draws = draw(
                table.Simulations,
                (long)random.Substream(-1).NextBits(),
                work.Part(0, 0.5)
            );
            table.Reorder(draws, targets, random, work.Part(0.5, 1));
        });
    }
}
