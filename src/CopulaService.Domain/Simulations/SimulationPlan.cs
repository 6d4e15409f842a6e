using CopulaService.Domain.Numerics;
using CopulaService.Domain.Simulations.Formulas;

namespace CopulaService.Domain.Simulations;

/// <summary>
/// The steps of a simulation. Each is validated as it is added, so that a bad request is refused as
/// far as possible before anything is drawn. The kinds of step are in <see cref="SourceSteps"/>,
/// <see cref="EventSteps"/> and <see cref="DerivedSteps"/>.
/// </summary>
internal sealed class SimulationPlan(int simulations)
{
    private readonly Dictionary<string, Variable> _byName = [];
    private readonly List<Action<SimulationTable, Work>> _steps = [];

    // The same steps for a rerun. Each takes the finished table, whose source variables it may
    // resample, and then the table of the rerun.
    private readonly List<Action<SimulationTable, SimulationTable, Work>> _rerunSteps = [];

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
    public double Events { get; set; }

    /// <summary>The rough processor time of the steps that a rerun repeats.</summary>
    public double DerivedSeconds { get; set; }

    public bool HasCopula { get; set; }

    /// <summary>
    /// The processor time of drawing the events, sorting each variable, correlating each pair, and
    /// the formulas and copulas.
    /// </summary>
    public double RoughSeconds =>
        1e-8 * Events
        + simulations * Variables.Count * (2e-7 + 1e-9 * Variables.Count)
        + DerivedSeconds * (1 + RerunRows / simulations);

    private double RerunRows =>
        FormulasOfReordered.Count > 0 ? ReorderingErrors.RowsFor(simulations) : 0;

    public Variable? FindOrNull(string name) => _byName.GetValueOrDefault(name);

    public Variable Find(string name, string field) =>
        FindOrNull(name)
        ?? throw ProblemException.Impossible(
            "unknown-variable",
            field,
            $"'{name}' is not defined by an earlier step."
        );

    public static string RequireName(string name, string field) =>
        FormulaParser.IsName(name)
            ? name
            : throw ProblemException.Impossible(
                "invalid-name",
                field,
                "A name has 1 to 100 letters, digits or underscores, and does not start with a "
                    + "digit."
            );

    public Variable Define(string name, string field, double eventSize = 0)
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

    /// <summary>Adds a step that fills variables which are independent of all others.</summary>
    public void AddSource(List<Variable> variables, Action<SimulationTable, Work> fill)
    {
        _rerunSteps.Add(
            (finished, rerun, _) =>
                variables.ForEach(variable =>
                    rerun.AddResampled(variable, finished.Values(variable), variables[0].Name)
                )
        );
        Add(variables, variables, fill);
    }

    /// <summary>Adds a source that draws each chunk of its columns from its own stream.</summary>
    public void AddDrawn(
        List<Variable> variables,
        double workEach,
        Action<RandomStream, Lanes[][], int, int, CancellationToken> draw
    ) => AddSource(variables, (table, work) => table.Draw(variables, workEach, work, draw));

    /// <summary>
    /// Adds a step that fills variables from the user's data. Such variables may depend on each
    /// other, so a rerun resamples the same rows of them all, as they were before any copula.
    /// </summary>
    public void AddSupplied(List<Variable> variables, Action<SimulationTable, Work> fill)
    {
        _rerunSteps.Add(
            (finished, rerun, _) =>
                variables.ForEach(variable =>
                    rerun.AddResampled(variable, finished.AsSupplied[variable], string.Empty)
                )
        );
        Add(variables, variables, (table, work) =>
        {
            fill(table, work);
            foreach (var variable in RerunRows > 0 ? variables : [])
            {
                table.AsSupplied[variable] = table.Values(variable).ToArray();
            }
        });
    }

    public void AddDerived(
        IEnumerable<Variable> linked,
        List<Variable> created,
        Action<SimulationTable, Work> run
    )
    {
        _rerunSteps.Add((_, rerun, work) => run(rerun, work));
        Add(linked, created, run);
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
}
