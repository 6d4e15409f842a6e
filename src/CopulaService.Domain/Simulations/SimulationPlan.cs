using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Simulations.Formulas;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// The steps of a simulation. Each is validated as it is added, so that a bad request is refused as
/// far as possible before anything is drawn.
/// </summary>
internal sealed class SimulationPlan(int simulations)
{
    private readonly Dictionary<string, Variable> _byName = [];
    private readonly List<Action<SimulationTable, Work>> _steps = [];

    // The same steps for a rerun. Each takes the finished table, whose source variables it may
    // resample, and then the table of the rerun.
    private readonly List<Action<SimulationTable, SimulationTable, Work>> _rerunSteps = [];
    private double _otherSeconds;
    private bool _hasCopula;

    public int Simulations => simulations;

    /// <summary>The named variables, in order of definition.</summary>
    public List<Variable> Variables { get; } = [];

    /// <summary>The formulas that may combine variables which a copula has reordered.</summary>
    public List<Variable> FormulasOfReordered { get; } = [];

    public CouplingGroups Groups { get; } = new();

    public List<Warning> Warnings { get; } = [];

    public int Columns => Groups.All.Sum(group => group.Length);

    /// <summary>
    /// The total number of events that compound variables will draw: its mean plus three standard
    /// deviations.
    /// </summary>
    public double Events { get; private set; }

    /// <summary>
    /// The processor time of drawing the events, sorting each variable, correlating each pair, and
    /// the formulas and copulas.
    /// </summary>
    public double RoughSeconds =>
        1e-8 * Events
        + simulations * Variables.Count * (2e-7 + 1e-9 * Variables.Count)
        + _otherSeconds * (1 + RerunRows / simulations);

    private double RerunRows =>
        FormulasOfReordered.Count > 0 ? ReorderingErrors.RowsFor(simulations) : 0;

    public Variable Find(string name, string field) =>
        _byName.GetValueOrDefault(name)
        ?? throw ProblemException.Impossible(
            "unknown-variable",
            field,
            $"'{name}' is not defined by an earlier step."
        );

    public void AddAmounts(string name, Distribution distribution)
    {
        WarnOfTail(name, distribution);
        var range =
            distribution.Quantile(Probability.One) - distribution.Quantile(Probability.Zero);
        var variable = Define(name, "variable", distribution.Values is null ? 0 : range);
        AddSource([variable], 1, (random, columns, first, end, _) =>
        {
            foreach (ref var vector in columns[0].AsSpan((first / Width)..VectorsFor(end)))
            {
                vector = distribution.Quantile(random.NextLanes());
            }
        });
    }

    public void AddCounts(string name, CountDistribution distribution)
    {
        var variable = Define(name, "variable", eventSize: distribution.Variance > 0 ? 1 : 0);
        AddSource([variable], 1, (random, columns, first, end, _) =>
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
    public void AddValues(string name, int count, Func<double[]> values, string field)
    {
        if (count != simulations)
        {
            throw ProblemException.Impossible(
                "wrong-length",
                field,
                $"'{name}' has {count} values, and there are {simulations} simulations. "
                    + "Give one value for each."
            );
        }

        // A rerun resamples the same rows from every column that the user supplied, because those
        // columns may depend on each other.
        var variable = Define(name, "variable");
        _rerunSteps.Add((_, rerun, _) => rerun.AddResampled(variable, values(), string.Empty));
        Add([variable], [variable], (table, _) => values().CopyTo(table.Add(variable).Scalars()));
    }

    public void AddCompound(
        string name,
        CountDistribution frequency,
        Distribution severity,
        IReadOnlyList<EventLayer> layers,
        string layersField
    )
    {
        var eventSize =
            frequency.Variance > 0 ? Math.Abs(severity.Quantile(Probability.Of(0.9))) : 0;
        var total = Define(name, "variable", eventSize);
        List<Variable> variables =
        [
            total,
            total.Views[Variable.CountView] = new(name),
            total.Views[Variable.LargestView] = new(name),
        ];
        foreach (var (i, layer) in layers.Index())
        {
            Warnings.AddRange(
                ProblemException.Within($"{layersField}[{i}]", layer.Checked).Warnings()
            );
            var field = $"{layersField}[{i}].name";
            var chance = frequency.Mean > 0 ? severity.Cdf(layer.Attachment).Complement : 0;
            var ceded = chance > 0 ? severity.LayerMean(layer.Attachment, layer.Limit) / chance : 0;
            variables.Add(Define($"{RequireName(layer.Name, field)}_ceded", field, ceded));
            variables.Add(
                Define($"{layer.Name}_reinstatement_premium", field, layer.Settle(ceded).Premium)
            );
        }

        WarnOfTail(name, severity);
        Events += simulations * frequency.Mean + 3 * Math.Sqrt(simulations * frequency.Variance);
        AddSource(
            variables,
            1 + frequency.Mean,
            new CompoundLosses(frequency, severity, layers).Draw
        );
    }

    public void AddFormula(string name, string text)
    {
        var formula = ProblemException.Within("formula", () =>
            new Formula(text, _byName.GetValueOrDefault)
        );
        var variable = Define(name, "variable");
        _otherSeconds += 2e-9 * simulations * formula.Length;
        var combines = _hasCopula && formula.Inputs.Distinct().Count() > 1;
        if (combines || formula.Inputs.Any(FormulasOfReordered.Contains))
        {
            FormulasOfReordered.Add(variable);
        }

        AddDerived([.. formula.Inputs, variable], [variable], (table, work) =>
        {
            var results = table.Add(variable);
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
    public void AddCopula(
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

        Variable[] variables = [.. names.Select((name, i) => Find(name, $"to[{i}]"))];
        foreach (var (i, variable) in variables.Index())
        {
            if (variables.Take(i).FirstOrDefault(Groups.Of(variable).Contains) is { } earlier)
            {
                throw ProblemException.Impossible(
                    "already-coupled",
                    $"to[{i}]",
                    earlier == variable
                        ? $"'{variable.Name}' is listed twice."
                        : $"'{earlier.Name}' and '{variable.Name}' were linked by "
                            + $"steps[{Groups.StepThatLinked(earlier, variable)}], "
                            + "so neither can be reordered without the other. "
                            + "Apply the copula before that step."
                );
            }
        }

        _otherSeconds += (3e-7 * dimension + drawSeconds) * simulations;
        var targets = Array.ConvertAll(variables, variable => (variable, Groups.Of(variable)));
        _hasCopula = true;
        AddDerived(variables, [], (table, work) =>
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

    public SimulationTable Run(long seed, Work work)
    {
        var table = new SimulationTable(simulations, seed);
        foreach (var (i, step) in _steps.Index())
        {
            step(table, work.Part((double)i / _steps.Count, (i + 1.0) / _steps.Count));
        }

        return table;
    }

    /// <summary>
    /// Repeats the formulas and copulas on a bootstrap sample of a finished run's source variables.
    /// </summary>
    public SimulationTable Rerun(SimulationTable finished, int rows, int number, Work work)
    {
        var seed = (long)finished.StreamFor(string.Empty).Substream(-1 - number).NextBits();
        var rerun = new SimulationTable(rows, seed);
        _rerunSteps.ForEach(step => step(finished, rerun, work));
        return rerun;
    }

    private static void RequireFinite(SimulationTable table, Variable variable, int step)
    {
        var (faulty, first) = (0, 0);
        var values = table.Values(variable);
        for (var i = values.Length - 1; i >= 0; i--)
        {
            (faulty, first) = double.IsFinite(values[i]) ? (faulty, first) : (faulty + 1, i);
        }

        if (faulty > 0)
        {
            throw ProblemException.Impossible(
                "not-finite",
                $"steps[{step}]",
                $"'{variable.Name}' is NaN or infinite in {faulty} of {values.Length} simulations, "
                    + $"first in number {first + 1}. "
                    + "Guard divisions and logarithms with if."
            );
        }
    }

    private static string RequireName(string name, string field) =>
        FormulaParser.IsName(name)
            ? name
            : throw ProblemException.Impossible(
                "invalid-name",
                field,
                "A name has 1 to 100 letters, digits or underscores, and does not start with a "
                    + "digit."
            );

    private Variable Define(string name, string field, double eventSize = 0)
    {
        var variable = new Variable(RequireName(name, field)) { EventSize = eventSize };
        Variables.Add(
            _byName.TryAdd(name, variable)
                ? variable
                : throw ProblemException.Impossible(
                    "duplicate-variable",
                    field,
                    $"'{name}' is already defined. Give each variable its own name."
                )
        );
        return variable;
    }

    private void AddSource(
        List<Variable> variables,
        double workEach,
        Action<RandomStream, Lanes[][], int, int, CancellationToken> fill
    )
    {
        _rerunSteps.Add(
            (finished, rerun, _) =>
                variables.ForEach(variable =>
                    rerun.AddResampled(variable, finished.Values(variable), variables[0].Name)
                )
        );
        Add(variables, variables, (table, work) =>
        {
            Lanes[][] columns = [.. variables.Select(table.Add)];
            table.ForEachChunk(variables[0].Name, workEach, work, (random, first, end) =>
                fill(random, columns, first, end, work.Cancellation)
            );
        });
    }

    private void AddDerived(
        IEnumerable<Variable> linked,
        List<Variable> created,
        Action<SimulationTable, Work> run
    )
    {
        _rerunSteps.Add((_, rerun, work) => run(rerun, work));
        Add(linked, created, run);
    }

    private void Add(
        IEnumerable<Variable> linked,
        List<Variable> created,
        Action<SimulationTable, Work> run
    )
    {
        var step = _steps.Count;
        Groups.Link(step, linked);
        _steps.Add(
            (table, work) =>
            {
                run(table, work);
                created.ForEach(variable => RequireFinite(table, variable, step));
            }
        );
    }

    private void WarnOfTail(string name, Distribution distribution)
    {
        if (distribution.TailIndex >= 0.5)
        {
            var lacking = distribution.TailIndex >= 1 ? "mean" : "variance";
            Warnings.Add(
                new(
                    $"infinite-{lacking}",
                    $"'{name}' has no finite {lacking}, so its moments and tail means do not "
                        + "settle as simulations are added."
                )
            );
        }
    }
}
