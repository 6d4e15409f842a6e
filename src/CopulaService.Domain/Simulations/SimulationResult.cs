using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Simulations;

/// <summary>Spearman's rho for every pair of variables, with mid-ranks for ties.</summary>
/// <param name="Variables">The rows and columns of the matrix.</param>
/// <param name="Matrix">Null for a variable that never changes.</param>
internal sealed record RankCorrelation(IReadOnlyList<string> Variables, double?[][] Matrix);

/// <summary>One variable's part of the total's tail value at risk.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Level">The level, such as 0.995.</param>
/// <param name="Mean">Its mean over all simulations.</param>
/// <param name="Tvar">Its mean over the total's worst simulations.</param>
internal sealed record VariableAllocation(string Variable, double Level, double Mean, double Tvar);

internal sealed record SimulationResult(
    IReadOnlyDictionary<string, LossSummary> Variables,
    IReadOnlyList<IReadOnlyList<string>> CouplingGroups,
    RankCorrelation RankCorrelation,
    IReadOnlyList<VariableAllocation>? Allocation,
    IReadOnlyList<Warning> Warnings
)
{
    public static SimulationResult Of(
        SimulationPlan plan,
        SimulationTable table,
        IReadOnlyList<double> levels,
        (Variable Total, Variable[] Parts)? allocate,
        Work work
    )
    {
        var variables = plan.Variables;
        var described = work.Part(0, 0.9)
            .Select(variables, variable =>
            {
                var sorted = RadixSort.Sorted(table.Values(variable), out var order);
                var summary = table
                    .EvidenceOf(variable)
                    .Summarise(sorted, levels, variable.EventSize);
                return (Summary: summary, Scores: RankScores(sorted, order));
            });
        var summaries = variables.Zip(described.Select(each => each.Summary)).ToDictionary();
        ReorderingErrors.Widen(summaries, plan, table, work.Unreported);
        List<Warning> warnings =
        [
            .. plan.Warnings,
            .. table.Warnings,
            .. TailLevels.Warnings(levels, table.Simulations),
            .. RepeatedYears(variables, table, levels),
        ];
        if (
            variables.FindAll(variable => summaries[variable].StandardDeviation == 0)
            is [_, ..] constants
        )
        {
            var names = string.Join(", ", constants.Select(variable => variable.Name));
            warnings.Add(
                new(
                    "constant-variable",
                    $"There are no rank correlations for what never changes: {names}. "
                        + "If a formula among them can change, no simulation saw it do so, "
                        + "and its standardError of 0 is too low."
                )
            );
        }

        return new(
            summaries.ToDictionary(entry => entry.Key.Name, entry => entry.Value),
            [
                .. plan.Groups.All.Select(group =>
                    group.Where(summaries.ContainsKey).Select(variable => variable.Name).ToList()
                ),
            ],
            Correlate(variables, [.. described.Select(each => each.Scores)], work),
            allocate is var (total, parts)
                ? Allocate(table, total, parts, summaries, warnings)
                : null,
            warnings
        );
    }

    private static IEnumerable<Warning> RepeatedYears(
        List<Variable> variables,
        SimulationTable table,
        IReadOnlyList<double> levels
    ) =>
        from variable in variables
        group variable.Name by table.EvidenceOf(variable).IndependentYears into names
        let thin = levels.Where(level => TailLevels.HasFewBeyond(level, names.Key)).ToList()
        where names.Key < table.Simulations && thin.Count > 0
        select new Warning(
            "few-tail-periods",
            $"Only {names.Key} independent periods lie behind {string.Join(", ", names)}, "
                + "and fewer "
                + $"than {TailLevels.FewScenarios} of them lie beyond level {thin.Min()}. "
                + "More simulations only repeat them, so use a longer table."
        );

    /// <summary>
    /// Centred mid-ranks whose squares sum to 1, so that a dot product is Spearman's rho. Null for
    /// a constant.
    /// </summary>
    private static Lanes[]? RankScores(double[] sorted, int[] order)
    {
        if (sorted[0] == sorted[^1])
        {
            return null;
        }

        var scores = new Lanes[VectorsFor(sorted.Length)];
        var byRow = scores.Scalars();
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            foreach (var row in order.AsSpan(start..end))
            {
                byRow[row] = (start + end - sorted.Length) / 2.0;
            }
        }

        var norm = Math.Sqrt(Dot(scores, scores));
        foreach (ref var score in scores.AsSpan())
        {
            score /= norm;
        }

        return scores;
    }

    private static RankCorrelation Correlate(List<Variable> variables, Lanes[]?[] scores, Work work)
    {
        var matrix = work.Part(0.9, 1)
            .Select(scores, row => Array.ConvertAll(scores, column => row is null || column is null
                        ? (double?)null
                    : row == column ? 1
                    : Math.Clamp(Dot(row, column), -1, 1)));
        return new(variables.ConvertAll(variable => variable.Name), matrix);
    }

    private static List<VariableAllocation> Allocate(
        SimulationTable table,
        Variable total,
        Variable[] parts,
        Dictionary<Variable, LossSummary> summaries,
        List<Warning> warnings
    )
    {
        var totals = table.Values(total).ToArray();
        var tails = summaries[total]
            .Levels.Select(at => (At: at, Tail: new TailAllocation(totals, at.Level, at.Var)))
            .ToList();
        List<VariableAllocation> shares =
        [
            .. parts.SelectMany(part =>
            {
                var values = table.Values(part).ToArray();
                return tails.Select(level => new VariableAllocation(
                    part.Name,
                    level.At.Level,
                    summaries[part].Mean,
                    level.Tail.Of(values)
                ));
            }),
        ];
        if (
            tails.Exists(level =>
                Math.Abs(
                    shares.Where(share => share.Level == level.At.Level).Sum(share => share.Tvar)
                        - level.At.Tvar
                )
                > 1e-9 * Math.Abs(level.At.Tvar)
            )
        )
        {
            warnings.Add(
                new(
                    "parts-do-not-sum",
                    $"'{total.Name}' is not the sum of these variables, so their allocations do "
                        + "not add up to its tvar."
                )
            );
        }

        return shares;
    }
}
