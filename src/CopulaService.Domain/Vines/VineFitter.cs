using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <param name="EdgeLogLikelihoods">One for each of the vine's edges, in their order.</param>
internal sealed record FittedVine(Vine Vine, FitScore Score, IReadOnlyList<double> EdgeLogLikelihoods, IReadOnlyList<Warning> Warnings);

/// <summary>
/// Selects and fits a vine tree by tree (Dißmann, Brechmann, Czado and Kurowicka 2013): the maximum spanning tree that the
/// proximity condition allows, then the best family on each of its edges. It fits once: to keep memory down, it holds one edge's
/// sample at a time, and lets each column go after its last use.
/// </summary>
internal sealed class VineFitter(Observations data, VineFitSettings settings, Work work)
{
    private readonly IReadOnlyList<string> _perils = data.Perils;
    private readonly IReadOnlyList<string> _names = data.Names;
    private readonly RowWeights _weights = data.Weights;
    private readonly Dictionary<(int Peril, PerilSet Given), IntervalColumn> _columns =
        data.Columns.Index().ToDictionary(column => (column.Index, default(PerilSet)), column => column.Item);

    /// <summary>Another measure of a pair's strength by which to choose trees, for trying it against the usual one.</summary>
    public Func<IntervalColumn, IntervalColumn, double>? EdgeWeight { get; init; }

    public FittedVine Fit()
    {
        var fits = new Dictionary<Link, PairFit>();
        var allowed = Link.Among([.. Enumerable.Range(0, _names.Count)], default).ToList();
        double total = settings.EdgesOf(_names.Count);
        for (var tree = 1; allowed.Count > 0; tree++)
        {
            var edges = new TreeSelection(_columns, _weights, work.Unreported).Choose(allowed, EdgeWeight);
            allowed = tree < settings.Truncation ? [.. Link.Above(edges.Select(edge => edge.Link))] : [];
            var wanted = Link.ArgumentsOf(allowed).ToHashSet();
            foreach (var (i, edge) in edges.Index())
            {
                KeepOnly([.. wanted, .. Link.ArgumentsOf(edges.Skip(i).Select(rest => rest.Link))]);
                fits.Add(edge.Link, FitEdge(edge, wanted, work.Part(fits.Count / total, (fits.Count + 1) / total)));
            }

            KeepOnly(wanted);
        }

        var vine = new Vine(_perils, [.. fits.Select(fit => Vine.EdgeOf(fit.Key, _names, fit.Value.Copula))]);
        var logLikelihoods = vine.Links.Select(link => fits[link].LogLikelihood).ToList();
        var warnings = vine.Links.Zip(vine.Edges).SelectMany(edge => fits[edge.First].ParametersOnBounds
            .Select(parameter => PairFit.OnBound($"{edge.Second}", parameter, edge.Second.Copula)));
        return new(vine, new(logLikelihoods.Sum(), vine.ParameterCount, _weights.EffectiveRows), logLikelihoods, [.. warnings]);
    }

    private void KeepOnly(HashSet<(int Peril, PerilSet Given)> keys) =>
        _columns.Keys.Except(keys).ToList().ForEach(key => _columns.Remove(key));

    /// <summary>Fits the edge, and makes those of its two conditioned columns that the next tree wants.</summary>
    private PairFit FitEdge(ScoredLink edge, HashSet<(int Peril, PerilSet Given)> wanted, Work stage)
    {
        var link = edge.Link;
        var (first, second) = (_columns[link.FirstArgument], _columns[link.SecondArgument]);
        var sample = new PairSample(first, second, _weights);
        Candidate[] candidates = [.. settings.Choice.CandidatesFor(edge.Correlation * Math.Sqrt(_weights.EffectiveRows))];
        var fit = new FamilySelection(sample, _weights, settings.Criterion, edge.RoughTau).Choose(candidates, stage)
            ?? throw NoLikelihood(link);
        var (kernel, isIndependent) = (fit.Copula.Kernel, fit.Copula.IsIndependence);
        if (wanted.Contains((link.First, link.SecondNode)))
        {
            _columns[(link.First, link.SecondNode)] = isIndependent ? first : sample.FirstGivenSecond(kernel, work.Unreported);
        }

        if (wanted.Contains((link.Second, link.FirstNode)))
        {
            _columns[(link.Second, link.FirstNode)] = isIndependent ? second : sample.SecondGivenFirst(kernel, work.Unreported);
        }

        return fit;
    }

    private ProblemException NoLikelihood(Link link) => ProblemException.Impossible(
        "fit-failed", "families",
        $"On {Vine.EdgeOf(link, _names, PairCopula.Independent)}, none of these families gives every row a likelihood. Add others.");
}
