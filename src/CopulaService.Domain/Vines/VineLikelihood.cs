using System.Collections.Concurrent;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>Scores a given vine on observations of its perils, against independence.</summary>
internal sealed class VineLikelihood(Vine vine, Observations data)
{
    private readonly ConcurrentDictionary<(int Peril, PerilSet Given), IntervalColumn> _columns = [];

    public FitScore Score(Work work)
    {
        var total = 0.0;
        var impossible = new HashSet<int>();
        foreach (var tree in vine.Links.Zip(vine.Edges).Where(edge => !edge.Second.Copula.IsIndependence).GroupBy(edge => edge.Second.Tree))
        {
            foreach (var (logLikelihood, rows) in work.Select([.. tree], edge => ScoreEdge(edge.First, edge.Second.Copula)))
            {
                total += logLikelihood;
                impossible.UnionWith(rows);
            }
        }

        return new(total, vine.ParameterCount, data.Weights.EffectiveRows, impossible.Sum(row => data.RowCounts[row]));
    }

    private (double LogLikelihood, IEnumerable<int> ImpossibleRows) ScoreEdge(Link link, PairCopula copula)
    {
        using var likelihood = new PairLikelihood(SampleOf(link));
        var value = likelihood.Evaluate(copula);
        return (value, double.IsFinite(value) ? [] : likelihood.ImpossibleRows(copula));
    }

    private PairSample SampleOf(Link link) => new(Column(link.First, link.Given), Column(link.Second, link.Given), data.Weights);

    private IntervalColumn Column(int peril, PerilSet given) =>
        given.Count == 0 ? data.Columns[peril] : _columns.GetOrAdd((peril, given), _ =>
    {
        var link = vine.LinkOver(given.With(peril));
        return vine.KernelOf(link, link.First) is not { } kernel ? Column(peril, link.Given)
            : peril == link.First ? SampleOf(link).FirstGivenSecond(kernel, new(1))
            : SampleOf(link).SecondGivenFirst(kernel, new(1));
    });
}
