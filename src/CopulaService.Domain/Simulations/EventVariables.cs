namespace CopulaService.Domain.Simulations;

/// <summary>
/// The variables that a year's events define: their total, count and largest, and what each layer
/// cedes and charges.
/// </summary>
internal sealed class EventVariables
{
    public const int FirstLayerColumn = 3;

    private const double Rounding = 1e-9;

    private readonly IReadOnlyList<EventLayer> _layers;

    public EventVariables(
        SimulationPlan plan,
        string name,
        IReadOnlyList<EventLayer> layers,
        string layersField
    )
    {
        _layers = layers;
        var total = plan.Define(name, "variable");
        All =
        [
            total,
            total.Views[Variable.CountView] = new(name),
            total.Views[Variable.LargestView] = new(name),
        ];
        foreach (var (i, layer) in layers.Index())
        {
            plan.Warnings.AddRange(
                ProblemException.Within($"{layersField}[{i}]", layer.Checked).Warnings()
            );
            var field = $"{layersField}[{i}].name";
            All.Add(plan.Define($"{SimulationPlan.RequireName(layer.Name, field)}_ceded", field));
            All.Add(plan.Define($"{layer.Name}_reinstatement_premium", field));
        }

        plan.Warnings.AddRange(Overlaps().Take(1));
    }

    /// <summary>
    /// The total, the count and the largest event, followed by each layer's ceded loss and
    /// reinstatement premium.
    /// </summary>
    public List<Variable> All { get; }

    /// <summary>Says how much an event that was missed might add to each variable.</summary>
    /// <param name="recoverable">The loss to a layer from an event that reaches it.</param>
    public void SetEventSizes(double eventSize, Func<EventLayer, double> recoverable)
    {
        All[0].EventSize = eventSize;
        foreach (var (i, layer) in _layers.Index())
        {
            var column = FirstLayerColumn + 2 * i;
            (All[column].EventSize, All[column + 1].EventSize) = layer.Settle(
                recoverable(layer) + (layer.AggregateDeductible ?? 0)
            );
        }
    }

    public void WarnOfExcessCession(SimulationTable table)
    {
        if (_layers.Count < 2)
        {
            return;
        }

        var losses = table.Values(All[0]);
        Lanes[][] layers = [.. _layers.Select((_, i) => table[All[FirstLayerColumn + 2 * i]])];
        var (count, worstCeded, worstLoss) = (0, 0.0, 0.0);
        for (var row = 0; row < losses.Length; row++)
        {
            var (ceded, loss) = (0.0, Math.Max(losses[row], 0));
            foreach (var layer in layers)
            {
                ceded += layer.Scalars()[row];
            }

            if (ceded > (1 + Rounding) * loss)
            {
                count++;
                if (ceded - loss > worstCeded - worstLoss)
                {
                    (worstCeded, worstLoss) = (ceded, loss);
                }
            }
        }

        if (count > 0)
        {
            table.Warnings.Add(
                new(
                    "ceded-exceeds-loss",
                    $"The layers on '{All[0].Name}' together cede more than its loss in {count} of "
                        + $"{losses.Length} simulations: at worst {worstCeded:0.##} of "
                        + $"{worstLoss:0.##}. "
                        + "Each layer sees the whole event, so stack them or give each its share."
                )
            );
        }
    }

    // A layer with an aggregate deductible is left out, since it may take over from another.
    private IEnumerable<Warning> Overlaps() =>
        from bottom in _layers.Select(layer => layer.Attachment).Distinct().Order()
        let covering = _layers
            .Where(layer =>
                layer.AggregateDeductible is null or 0
                && layer.Attachment <= bottom
                && bottom - layer.Attachment < (1 - Rounding) * layer.EventLimit
            )
            .ToList()
        let share = covering.Sum(layer => layer.Share ?? 1)
        where share > 1 + Rounding
        select new Warning(
            "layers-overlap",
            $"The layers {string.Join(", ", covering.Select(layer => layer.Name))} together cover "
                + $"{100 * share:0.##}% of the part of an event just above {bottom}."
        );
}
