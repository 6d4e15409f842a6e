using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Turns a year-loss table into results: risk measures at the given levels, and the losses of the
/// given reinsurance layers.
/// </summary>
internal sealed class AggregateReport
{
    private const int MostLayers = 100;

    private readonly AggregateSimulation _simulation;
    private readonly IReadOnlyList<double> _levels;
    private readonly IReadOnlyList<Layer> _layers;
    private readonly AggregateErrors _errors;

    public AggregateReport(
        AggregateSimulation simulation,
        IReadOnlyList<double>? levels,
        IReadOnlyList<Layer> layers
    )
    {
        if (layers.Count > MostLayers)
        {
            throw ProblemException.Impossible(
                "limit-exceeded",
                "layers",
                $"List at most {MostLayers}."
            );
        }

        Layer.Require(layers);
        (_simulation, _levels, _layers) = (simulation, TailLevels.Read(levels), layers);
        _errors = new(simulation);
    }

    public double Net(double total) =>
        Math.Max(total - _layers.Sum(layer => layer.Ceded(total)), 0);

    public AggregateResult Of(YearLosses table)
    {
        RankedScenarios totals = new(table.Totals(0)),
            baseline = new(table.Totals(1));
        var (vine, independent) = (Summarise(totals.Sorted), Summarise(baseline.Sorted));
        var pair = new PairedErrors(totals, baseline);
        var uplift = vine
            .Levels.Zip(independent.Levels, (at, without) => UpliftOf(at, without, pair))
            .ToList();
        var layers = _layers
            .Select(layer => new LayerResult(
                layer.Name,
                Through(layer, totals),
                Through(layer, baseline)
            ))
            .ToList();
        var net =
            _layers.Count == 0
                ? new NetResult(vine, independent)
                : new(SummariseNet(totals), SummariseNet(baseline));
        return new(
            vine,
            independent,
            uplift,
            Allocate(table, totals.Amounts, vine),
            Attribute(table, totals, vine, independent),
            layers,
            net,
            [
                .. BookWarnings.OfSharing(_simulation),
                .. Warnings(uplift, layers),
                .. BookWarnings.OfPerils(_simulation),
            ]
        );
    }

    private static double? Over(double value, double baseline) =>
        baseline > 0 ? value / baseline : null;

    private LossSummary Summarise(double[] sorted) => _errors.Summarise(sorted, _levels);

    private LossSummary SummariseNet(RankedScenarios totals) =>
        Summarise(RadixSort.Sorted(Array.ConvertAll(totals.Amounts, Net)));

    private LayerOutcome Through(Layer layer, RankedScenarios totals) =>
        layer.On(totals.Amounts, _errors.MissedCession(layer, totals));

    private Uplift UpliftOf(LevelSummary vine, LevelSummary independent, PairedErrors pair)
    {
        var (ratio, tailRatio) = (
            Over(vine.Var, independent.Var),
            Over(vine.Tvar, independent.Tvar)
        );
        return new(
            vine.Level,
            ratio - 1,
            tailRatio - 1,
            ratio is { } slope
                ? _errors.OfValueAtRisk(pair, vine.Level, slope) / independent.Var
                : null,
            tailRatio is { } tailSlope
                ? _errors.OfTailValueAtRisk(pair, vine.Level, tailSlope) / independent.Tvar
                : null
        );
    }

    private List<PerilAllocation> Allocate(YearLosses table, double[] totals, LossSummary vine)
    {
        var tails = vine
            .Levels.Select(at =>
                (at.Level, Allocation: new TailAllocation(totals, at.Level, at.Var))
            )
            .ToList();
        return
        [
            .. _simulation
                .Vine.Perils.Zip(_simulation.Vine.PositionsInOrder)
                .SelectMany(peril =>
                {
                    var part = table.Parts(peril.Second);
                    var mean = part.Average();
                    return tails.Select(tail => new PerilAllocation(
                        peril.First,
                        tail.Level,
                        mean,
                        tail.Allocation.Of(part)
                    ));
                }),
        ];
    }

    private List<Attribution>? Attribute(
        YearLosses table,
        RankedScenarios totals,
        LossSummary vine,
        LossSummary independent
    )
    {
        if (_simulation.Variants is not { Edges: { } edges } variants)
        {
            return null;
        }

        var byEdge = edges.Select((_, i) => LostIn(2 + i)!).ToList();
        var (ofShocks, ofVine) = (LostIn(variants.WithoutShocks), LostIn(variants.WithoutVine));
        return
        [
            .. vine.Levels.Select(
                (at, level) =>
                    new Attribution(
                        at.Level,
                        [
                            .. edges.Zip(byEdge, (edge, lost) =>
                                new EdgeAttribution(
                                    [edge.First, edge.Second],
                                    lost[level].VarUplift,
                                    lost[level].StandardError
                                )
                            ),
                        ],
                        at.Var
                            - independent.Levels[level].Var
                            - byEdge.Sum(lost => lost[level].VarUplift)
                    )
                    {
                        Shocks = ofShocks?[level],
                        Vine = ofVine?[level],
                    }
            ),
        ];

        // How far the value at risk falls, at each level, in another of the table's totals.
        List<SourceAttribution>? LostIn(int? total)
        {
            if (total is null)
            {
                return null;
            }

            var without = new RankedScenarios(table.Totals(total.Value));
            var pair = new PairedErrors(totals, without);
            return
            [
                .. vine.Levels.Select(at => new SourceAttribution(
                    at.Var - without.ValueAtRisk(at.Level),
                    _errors.OfValueAtRisk(pair, at.Level, slope: 1)
                )),
            ];
        }
    }

    private IEnumerable<Warning> Warnings(List<Uplift> uplift, List<LayerResult> layers)
    {
        var scenarios = _simulation.Scenarios;
        foreach (var warning in TailLevels.Warnings(_levels, scenarios))
        {
            yield return warning;
        }

        foreach (
            var layer in layers.Where(layer =>
                layer.Vine.AttachmentProbability * scenarios < TailLevels.FewScenarios
            )
        )
        {
            yield return new(
                "few-tail-scenarios",
                $"Only {layer.Vine.AttachmentProbability * scenarios:F0} scenarios reach the layer "
                    + $"'{layer.Name}', "
                    + "too few to price it. Use more."
            );
        }

        if (uplift.Find(level => level.Var is null) is { } zero)
        {
            yield return new(
                "no-payout",
                $"The independent value at risk at level {zero.Level} is 0, so an uplift on it is "
                    + "null."
            );
        }
    }
}
