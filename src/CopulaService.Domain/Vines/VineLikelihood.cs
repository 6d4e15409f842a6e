using System.Collections.Concurrent;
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
        foreach (var tree in vine.Links.Zip(vine.Edges).Where(edge => !edge.Second.Copula.IsIndependence).GroupBy(edge => edge.Second.Tree))
        {
            total = work.Select([.. tree], edge => PairLikelihood.Of(edge.Second.Copula, SampleOf(edge.First)))
                .Aggregate(total, (a, b) => a + b);
        }

        return new(total, vine.ParameterCount, data.Weights.EffectiveRows);
    }

    private PairSample SampleOf(Link link) => new(Column(link.First, link.Given), Column(link.Second, link.Given), data.Weights);

    private IntervalColumn Column(int peril, PerilSet given) =>
        given.Count == 0 ? data.Columns[peril] : _columns.GetOrAdd((peril, given), _ =>
    {
        var link = vine.LinkOver(given.With(peril));
        return vine.KernelOf(link, link.First) is not { } kernel ? Column(peril, link.Given)
            : peril == link.First ? SampleOf(link).FirstGivenSecond(kernel)
            : SampleOf(link).SecondGivenFirst(kernel);
    });
}
