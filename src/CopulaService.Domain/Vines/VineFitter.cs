using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <param name="EdgeLogLikelihoods">One for each of the vine's edges, in their order.</param>
internal sealed record FittedVine(Vine Vine, FitScore Score, IReadOnlyList<double> EdgeLogLikelihoods, IReadOnlyList<Warning> Warnings);

/// <summary>
/// Selects and fits a vine tree by tree (Dißmann, Brechmann, Czado and Kurowicka 2013): the maximum spanning tree that the
/// proximity condition allows, then the best family on each of its edges.
/// </summary>
internal sealed class VineFitter(Observations data, VineFitSettings settings, Work work)
{
    public FittedVine Fit()
    {
        var fits = new Dictionary<Link, PairFit>();
        var columns = data.Columns.Select((column, peril) => (column, peril))
            .ToDictionary(c => (c.peril, default(PerilSet)), c => c.column);
        var allowed = Link.Among([.. Enumerable.Range(0, data.Names.Count)], default).ToList();
        double total = settings.EdgesOf(data.Names.Count);
        for (var tree = 1; allowed.Count > 0; tree++)
        {
            var edges = ChooseTree(allowed, columns);
            var best = FitEdges(edges, work.Part(fits.Count / total, (fits.Count + edges.Length) / total));
            edges.Zip(best).ToList().ForEach(entry => fits.Add(entry.First.Link, entry.Second));
            allowed = tree < settings.Truncation ? [.. Link.Above(edges.Select(edge => edge.Link))] : [];
            columns = ConditionColumns(allowed, edges, best);
        }

        var vine = new Vine(data.Perils, [.. fits.Select(fit => Vine.EdgeOf(fit.Key, data.Names, fit.Value.Copula))]);
        var logLikelihoods = vine.Links.Select(link => fits[link].LogLikelihood).ToList();
        var warnings = vine.Links.Zip(vine.Edges).SelectMany(edge => fits[edge.First].ParametersOnBounds
            .Select(parameter => PairFit.OnBound($"{edge.Second}", parameter, edge.Second.Copula)));
        return new(vine, new(logLikelihoods.Sum(), vine.ParameterCount, data.Weights.EffectiveRows), logLikelihoods, [.. warnings]);
    }

    private static IEnumerable<(int Peril, PerilSet Given)> Arguments(IEnumerable<Link> links) =>
        links.SelectMany(link => new[] { (link.First, link.Given), (link.Second, link.Given) }).Distinct();

    private Edge[] ChooseTree(List<Link> allowed, Dictionary<(int Peril, PerilSet Given), IntervalColumn> columns)
    {
        var keys = Arguments(allowed).ToList();
        var scores = keys.Zip(work.Unreported.Select(keys, key => new NormalScores(columns[key], data.Weights))).ToDictionary();
        var correlations = allowed.Zip(
            work.Unreported.Select(allowed, l => scores[(l.First, l.Given)].Correlation(scores[(l.Second, l.Given)])))
            .ToDictionary();
        return work.Unreported.Select(Forest.Span(allowed.OrderByDescending(link => Math.Abs(correlations[link]))), link =>
        {
            var (first, second) = (columns[(link.First, link.Given)], columns[(link.Second, link.Given)]);
            var tau = scores[(link.First, link.Given)].RoughTau(scores[(link.Second, link.Given)]);
            return new Edge(
                link, first, second, new(first, second, data.Weights), tau, correlations[link] * Math.Sqrt(data.Weights.EffectiveRows));
        });
    }

    private PairFit[] FitEdges(Edge[] edges, Work stage)
    {
        // The costliest fits start first, so that threads finish together. The sort is stable, and simpler families win ties.
        var trials = edges
            .SelectMany(edge => settings.Choice.CandidatesFor(edge.ZScore).Select(candidate => (Edge: edge, Candidate: candidate)))
            .OrderByDescending(trial => trial.Candidate.Family.Parameters.Count)
            .ToList();
        var fits = trials.Zip(
            stage.Select(trials, t => PairFit.ByLikelihood(t.Edge.Sample, t.Candidate, t.Edge.RoughTau, work.Cancellation)))
            .ToLookup(trial => trial.First.Edge.Link, trial => trial.Second);
        var effective = data.Weights.EffectiveRows;
        return Array.ConvertAll(edges, edge =>
            fits[edge.Link].Where(fit => double.IsFinite(fit.LogLikelihood)).MinBy(Penalised) ?? throw NoLikelihood(edge.Link));

        // Uneven weights inflate a chance likelihood ratio by n/n_eff, so families are compared on the effective sample.
        double Penalised(PairFit fit) =>
            new FitScore(fit.LogLikelihood * effective / data.Weights.Rows, fit.Copula.Values.Count, effective).By(settings.Criterion);
    }

    private ProblemException NoLikelihood(Link link) => ProblemException.Impossible(
        "fit-failed", "families",
        $"On {Vine.EdgeOf(link, data.Names, PairCopula.Independent)}, none of these families gives every row a likelihood. Add others.");

    private Dictionary<(int, PerilSet), IntervalColumn> ConditionColumns(List<Link> next, Edge[] edges, PairFit[] fits)
    {
        var keys = Arguments(next).ToList();
        return keys.Zip(work.Unreported.Select(keys, key =>
        {
            var index = Array.FindIndex(edges, edge => edge.Link.Span == key.Given.With(key.Peril));
            var (edge, copula) = (edges[index], fits[index].Copula);
            return key.Peril == edge.Link.First
                ? copula.IsIndependence ? edge.First : edge.Sample.FirstGivenSecond(copula.Kernel)
                : copula.IsIndependence ? edge.Second : edge.Sample.SecondGivenFirst(copula.Kernel);
        })).ToDictionary();
    }

    private sealed record Edge(Link Link, IntervalColumn First, IntervalColumn Second, PairSample Sample, double RoughTau, double ZScore);
}
