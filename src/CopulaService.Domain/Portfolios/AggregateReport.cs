using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>Reads a year-loss table at some levels and through some layers.</summary>
internal sealed class AggregateReport
{
    private const int MostLayers = 100;
    private const int Sections = 10;

    private readonly AggregateSimulation _simulation;
    private readonly IReadOnlyList<double> _levels;
    private readonly IReadOnlyList<Layer> _layers;

    public AggregateReport(AggregateSimulation simulation, IReadOnlyList<double>? levels, IReadOnlyList<Layer> layers)
    {
        if (layers.Count > MostLayers)
        {
            throw ProblemException.Impossible("limit-exceeded", "layers", $"List at most {MostLayers}.");
        }

        Layer.Require(layers);
        (_simulation, _levels, _layers) = (simulation, TailLevels.Read(levels), layers);
    }

    public double Net(double total) => Math.Max(total - _layers.Sum(layer => layer.Ceded(total)), 0);

    public AggregateResult Of(YearLosses table)
    {
        var (totals, baseline) = (table.Totals(0), table.Totals(1));
        var (vine, independent) = (LossSummary.Of(totals, _levels), LossSummary.Of(baseline, _levels));
        var errors = DifferenceErrors(totals, baseline);
        var uplift = vine.Levels.Zip(independent.Levels, errors)
            .Select(at => new Uplift(
                at.First.Level, Over(at.First.Var, at.Second.Var) - 1,
                Over(at.First.Tvar, at.Second.Tvar) - 1, Over(at.Third, at.Second.Var)))
            .ToList();
        var layers = _layers.Select(layer => new LayerResult(layer.Name, layer.On(totals), layer.On(baseline))).ToList();
        var net = _layers.Count == 0
            ? new NetResult(vine, independent)
            : new(LossSummary.Of(Array.ConvertAll(totals, Net), _levels), LossSummary.Of(Array.ConvertAll(baseline, Net), _levels));
        return new(
            vine, independent, uplift, Allocate(table, totals, vine),
            Attribute(table, totals, vine, independent), layers, net, [.. Warnings(uplift, layers)]);
    }

    private static double? Over(double value, double baseline) => baseline > 0 ? value / baseline : null;

    // The spread of the difference in value at risk between tenths of the scenarios, which keeps their common random numbers.
    private double[] DifferenceErrors(double[] first, double[] second)
    {
        var sections = Math.Min(Sections, first.Length);
        var differences = Enumerable.Range(0, sections).Select(section =>
        {
            var part = (int)((long)section * first.Length / sections)..(int)((section + 1L) * first.Length / sections);
            return LossSummary.Of(first.AsSpan(part), _levels)
                .Levels.Zip(LossSummary.Of(second.AsSpan(part), _levels).Levels, (a, b) => a.Var - b.Var).ToList();
        }).ToList();
        return [.. _levels.Select((_, level) => Estimate.OfReplicates([.. differences.Select(section => section[level])]).StandardError)];
    }

    private List<PerilAllocation> Allocate(YearLosses table, double[] totals, LossSummary vine)
    {
        var tails = vine.Levels.Select(at => (at.Level, Allocation: new TailAllocation(totals, at.Level, at.Var))).ToList();
        return [.. _simulation.Vine.Perils.Zip(_simulation.Vine.PositionsInOrder).SelectMany(peril =>
        {
            var part = table.Parts(peril.Second);
            var mean = part.Average();
            return tails.Select(tail => new PerilAllocation(peril.First, tail.Level, mean, tail.Allocation.Of(part)));
        })];
    }

    private List<Attribution>? Attribute(YearLosses table, double[] totals, LossSummary vine, LossSummary independent)
    {
        var byEdge = _simulation.AttributedEdges?.Select((edge, i) =>
        {
            var without = table.Totals(2 + i);
            return vine.Levels.Zip(LossSummary.Of(without, _levels).Levels, DifferenceErrors(totals, without))
                .Select(at => new EdgeAttribution([edge.First, edge.Second], at.First.Var - at.Second.Var, at.Third))
                .ToList();
        }).ToList();
        return byEdge is null ? null : [.. vine.Levels.Select((at, level) => new Attribution(
            at.Level, byEdge.ConvertAll(edge => edge[level]),
            at.Var - independent.Levels[level].Var - byEdge.Sum(edge => edge[level].VarUplift)))];
    }

    private IEnumerable<Warning> Warnings(List<Uplift> uplift, List<LayerResult> layers)
    {
        var (book, scenarios) = (_simulation.Book, _simulation.Scenarios);
        if (_simulation.SystemicShare == 0 && book.Policies > 1)
        {
            yield return new(
                "independent-policies",
                "With systemicShare 0 policies are independent of each other, "
                + "so a large book diversifies the dependence between perils away. "
                + "Set systemicShare for events that strike many policies at once.");
        }

        foreach (var warning in TailLevels.Warnings(_levels, scenarios))
        {
            yield return warning;
        }

        foreach (var layer in layers.Where(layer => layer.Vine.AttachmentProbability * scenarios < TailLevels.FewScenarios))
        {
            yield return new(
                "few-tail-scenarios",
                $"Only {layer.Vine.AttachmentProbability * scenarios:F0} scenarios reach the layer '{layer.Name}', "
                + "too few to price it. Use more.");
        }

        if (uplift.Find(level => level.Var is null) is { } zero)
        {
            yield return new("no-payout", $"The independent value at risk at level {zero.Level} is 0, so an uplift on it is null.");
        }

        if (book.HasInertExposure)
        {
            yield return new("exposure-has-no-effect", "Where a claim probability is 1, exposure cannot change that peril's loss.");
        }

        foreach (var (peril, marginal) in book.Marginals.Index())
        {
            var name = _simulation.Vine.Names[peril];
            foreach (var warning in marginal.Warnings(name))
            {
                yield return warning;
            }

            if (marginal is { ClaimProbability: > 0, Severity.TailIndex: >= 0.5 }
                && !book.Policy.IsLimited && !book.Covers[peril].IsLimited)
            {
                yield return new(
                    "infinite-variance",
                    $"The unlimited loss of {name} has infinite variance, so the standard deviation, "
                    + "standard error and tail value at risk do not settle as scenarios are added.");
            }
        }
    }
}
