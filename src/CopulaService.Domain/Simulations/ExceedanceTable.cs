using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// A variable's losses at one return period. All are null if its years cannot show so long a one.
/// </summary>
/// <param name="Variable">The variable.</param>
/// <param name="ReturnPeriod">The years between worse outcomes, on average.</param>
/// <param name="Oep">
/// The value at risk of a year's largest event. Null for a variable with no events.
/// </param>
/// <param name="OepTvar">The tail value at risk of a year's largest event, or null
/// likewise.</param>
/// <param name="Aep">The value at risk of a year's total.</param>
/// <param name="AepTvar">The tail value at risk of a year's total.</param>
internal sealed record ExceedanceRow(
    string Variable,
    double ReturnPeriod,
    double? Oep,
    double? OepTvar,
    double? Aep,
    double? AepTvar
);

/// <summary>The occurrence and aggregate exceedance figures that a request asks for.</summary>
internal sealed class ExceedanceTable
{
    private const int MostVariables = 32;
    private const int MostReturnPeriods = 100;

    private readonly double[] _returnPeriods;

    public ExceedanceTable(
        SimulationPlan plan,
        IReadOnlyList<string> names,
        IReadOnlyList<double> returnPeriods
    )
    {
        RequireList(names, MostVariables, "variables");
        RequireList(returnPeriods, MostReturnPeriods, "returnPeriods");
        Variables = [.. names.Select((name, i) => plan.Find(name, $"variables[{i}]"))];
        var bounds = Bounds.Open(1, double.PositiveInfinity);
        _returnPeriods =
        [
            .. returnPeriods.Select((years, i) => bounds.Require(years, $"returnPeriods[{i}]")),
        ];
    }

    public IReadOnlyList<Variable> Variables { get; }

    public List<ExceedanceRow> Rows(SimulationTable table, Work work) =>
        [.. work.Select(Variables, variable => RowsOf(variable, table)).SelectMany(rows => rows)];

    public IEnumerable<Warning> Warnings(SimulationTable table)
    {
        foreach (var alike in Variables.GroupBy(table.EvidenceOf, variable => variable.Name))
        {
            var (evidence, names) = (alike.Key, string.Join(", ", alike));
            var shown = _returnPeriods.ToLookup(years => CanShow(evidence, years));
            if (shown[false].Any())
            {
                yield return new(
                    "return-period-too-long",
                    $"The years behind {names} show return periods up to "
                        + $"{evidence.LongestReturnPeriod:0.#}, so there are no figures for "
                        + $"{string.Join(", ", shown[false])}."
                );
            }

            double[] thin =
            [
                .. shown[true]
                    .Where(years => evidence.IndependentYears / years < TailLevels.FewScenarios),
            ];
            if (thin.Length > 0)
            {
                yield return new(
                    "few-tail-years",
                    $"Of the {evidence.IndependentYears} independent years behind {names}, fewer "
                        + $"than {TailLevels.FewScenarios} lie beyond the return periods "
                        + $"{string.Join(", ", thin)}. Those figures are rough."
                );
            }
        }
    }

    private static bool CanShow(Evidence evidence, double returnPeriod) =>
        returnPeriod <= (1 + 1e-9) * evidence.LongestReturnPeriod;

    private static void RequireList<T>(IReadOnlyList<T> items, int most, string field)
    {
        if (items.Count == 0 || items.Count > most || items.Distinct().Count() < items.Count)
        {
            throw ProblemException.Impossible(
                items.Count > most ? "limit-exceeded" : "out-of-range",
                field,
                $"List from 1 to {most}, and none of them twice."
            );
        }
    }

    private ExceedanceRow[] RowsOf(Variable variable, SimulationTable table)
    {
        var totals = RadixSort.Sorted(table.Values(variable));
        var largest = variable.Largest is { } view ? RadixSort.Sorted(table.Values(view)) : null;
        return Array.ConvertAll(_returnPeriods, years =>
        {
            var (occurrence, aggregate) = (At(largest, years), At(totals, years));
            return new ExceedanceRow(
                variable.Name,
                years,
                occurrence?.Var,
                occurrence?.Tvar,
                aggregate?.Var,
                aggregate?.Tvar
            );
        });

        LevelSummary? At(double[]? sorted, double years) =>
            sorted is not null && CanShow(table.EvidenceOf(variable), years)
                ? LevelSummary.Of(sorted, (years - 1) / years)
                : null;
    }
}
