using CopulaService.Domain.Distributions;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>A vine with its perils' marginals. A peril that has none must be given one in each request that needs it.</summary>
public sealed class VineModel
{
    private static readonly MarginalOverride NoChange = new();

    private readonly Marginal?[] _marginals;

    public VineModel(Vine vine, IReadOnlyDictionary<string, Marginal> marginals)
    {
        Vine = vine;
        Marginals = marginals.ToDictionary();
        _marginals = new Marginal?[vine.Count];
        foreach (var (peril, marginal) in marginals)
        {
            _marginals[vine.PositionOf(peril, $"marginals.{peril}")] = marginal;
        }
    }

    public Vine Vine { get; }

    public IReadOnlyDictionary<string, Marginal> Marginals { get; }

    /// <summary>Every peril's marginal by position, after the overrides.</summary>
    internal Marginal[] Resolve(IReadOnlyDictionary<string, MarginalOverride>? overrides) =>
        [.. Enumerable.Range(0, Vine.Count).Select(Resolver(overrides))];

    /// <summary>The same, a peril at a time, for a request that needs only some.</summary>
    internal Func<int, Marginal> Resolver(IReadOnlyDictionary<string, MarginalOverride>? overrides)
    {
        var marginals = (Marginal?[])_marginals.Clone();
        foreach (var (peril, change) in overrides ?? Enumerable.Empty<KeyValuePair<string, MarginalOverride>>())
        {
            var field = $"marginals.{peril}";
            var position = Vine.PositionOf(peril, field);
            marginals[position] = ProblemException.Within(field, () => change.ApplyTo(marginals[position]));
        }

        return peril => marginals[peril] ?? Refuse(peril);
    }

    internal IEnumerable<Warning> WarningsOf(IReadOnlyList<Marginal> marginals) =>
        marginals.SelectMany((marginal, peril) => marginal.Warnings(Vine.Names[peril]));

    private Marginal Refuse(int peril) => ProblemException.Within($"marginals.{Vine.Names[peril]}", () => NoChange.ApplyTo(null));
}
