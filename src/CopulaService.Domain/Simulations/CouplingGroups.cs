namespace CopulaService.Domain.Simulations;

/// <summary>
/// Tracks the variables that a formula or a copula has linked. They stay in one group from then on,
/// and are always reordered together, so that the link between them survives.
/// </summary>
internal sealed class CouplingGroups
{
    private readonly List<Variable[]> _groups = [];
    private readonly List<(int Step, Variable[] Group)> _history = [];

    public IReadOnlyList<Variable[]> All => _groups;

    public Variable[] Of(Variable variable) =>
        _groups.Find(group => group.Contains(variable)) ?? [variable];

    /// <summary>
    /// Merges the groups of these variables, some of which may be new. The merged group takes the
    /// earliest of their places in the list.
    /// </summary>
    public void Link(int step, params IEnumerable<Variable> variables)
    {
        Variable[] joined = [.. variables.SelectMany(Of).Distinct()];
        var place = _groups.FindIndex(group => joined.Contains(group[0]));
        _groups.RemoveAll(group => joined.Contains(group[0]));
        _groups.Insert(place < 0 ? _groups.Count : place, joined);
        _history.Add((step, joined));
    }

    /// <summary>The step that first put both in one group, if any has.</summary>
    public int? StepThatLinked(Variable first, Variable second) =>
        _history.Find(entry => entry.Group.Contains(first) && entry.Group.Contains(second))
            is { Group: not null } link
            ? link.Step
            : null;
}
