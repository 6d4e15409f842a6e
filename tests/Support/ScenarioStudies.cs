using CopulaService.Domain;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Simulations;
using CopulaService.Domain.Statistics;

namespace CopulaService.Tests;

/// <summary>Aggregates and simulations beside exact answers, as functions of the seed.</summary>
internal static class ScenarioStudies
{
    private const double Level = 0.995;

    /// <summary>Two skewed perils that claim in one year of five.</summary>
    public static Func<int, IEnumerable<Trial>> SkewedPair(int scenarios, double theta)
    {
        var (first, second) = (ExactLoss.Lognormal(0.2, 7, 1), ExactLoss.Gamma(0.2, 2, 900));
        var independent = ExactTotal.Pair(first, second, ExactCopula.Independence);
        var total = ExactTotal.Pair(first, second, ExactCopula.SurvivalClayton(theta));
        return Aggregate(scenarios, total, independent, independent);
    }

    public static Func<int, IEnumerable<Trial>> NormalChain(int scenarios) =>
        Aggregate(
            scenarios,
            ExactTotal.NormalChain(0.6, 0.3, 0.8),
            ExactTotal.NormalChain(0, 0, 0),
            ExactTotal.NormalChain(0, 0.3, 0.8)
        );

    /// <summary>
    /// The sum of two normal variables after a Gaussian copula has reordered them.
    /// </summary>
    public static Func<int, IEnumerable<Trial>> ReorderedSum(
        int simulations,
        double rho,
        double level
    )
    {
        var total = ExactTotal.NormalChain(rho);
        var copula = new ModelSampler(total.Model, SampleScale.Uniform, [], null);
        var plan = new SimulationPlan(simulations);
        plan.AddAmounts("a", total.Model.Marginals["a"].Severity);
        plan.AddAmounts("b", total.Model.Marginals["b"].Severity);
        plan.AddCopula(["a", "b"], 2, 0, (count, seed, work) =>
            copula.Draw(count, seed, work).Table
        );
        plan.AddFormula("total", "a + b");
        var valueAtRisk = total.Tail(level).Var;
        return seed =>
        {
            var table = plan.Run(seed, Work.Default);
            var summary = SimulationResult.Of(plan, table, [level], null, Work.Default).Variables[
                "total"
            ];
            return Summarised(seed, summary, total.StopLoss(0), valueAtRisk);
        };
    }

    // An interval that misses counts as a miss by any number of errors.
    private static Trial[] Summarised(
        int seed,
        LossSummary summary,
        double mean,
        double valueAtRisk
    )
    {
        var ends = summary.Levels[0].VarInterval;
        return
        [
            new("mean", seed, summary.Mean, summary.StandardError, mean),
            new(Coverage.Interval, seed, Math.Clamp(valueAtRisk, ends[0], ends[1]), 0, valueAtRisk),
        ];
    }

    private static Func<int, IEnumerable<Trial>> Aggregate(
        int scenarios,
        ExactTotal total,
        ExactTotal independent,
        ExactTotal withoutFirstEdge
    )
    {
        var (tail, baseline) = (total.Tail(Level), independent.Tail(Level));
        var firstEdge = tail.Var - withoutFirstEdge.Tail(Level).Var;

        // About 100 scenarios reach the first layer, 8 the second and 1 the third.
        double[] attachments =
        [
            .. new[] { 100.0, 8, 1 }.Select(reached => total.Tail(1 - reached / scenarios).Var),
        ];
        Layer[] layers =
        [
            .. attachments.Zip(["working", "high", "remote"], (at, name) =>
                new Layer(name, at, at, 0.25)
            ),
        ];
        double[] ceded =
        [
            .. layers.Select(layer =>
                layer.Share * total.Payout(new(layer.Attachment, layer.Limit))
            ),
        ];
        return seed =>
        {
            var simulation = new AggregateSimulation(
                total.Model.Vine,
                new(total.Model, 1, Terms.None, null),
                scenarios,
                0,
                attribution: true,
                seed
            );
            var result = new AggregateReport(simulation, [Level], layers).Of(
                simulation.Run(Work.Default)
            );
            var uplift = result.Uplift[0];
            var edge = result.Attribution![0].Edges.Single(each => each.Perils.Contains("a"));
            Trial[] atLevel =
            [
                new(
                    "uplift.var",
                    seed,
                    uplift.Var!.Value,
                    uplift.VarStandardError!.Value,
                    tail.Var / baseline.Var - 1
                ),
                new(
                    "uplift.tvar",
                    seed,
                    uplift.Tvar!.Value,
                    uplift.TvarStandardError!.Value,
                    tail.Tvar / baseline.Tvar - 1
                ),
                new("attribution", seed, edge.VarUplift, edge.StandardError, firstEdge),
                .. Summarised(seed, result.Vine, total.StopLoss(0), tail.Var),
                new(
                    "net mean",
                    seed,
                    result.Net.Vine.Mean,
                    result.Net.Vine.StandardError,
                    total.StopLoss(0) - ceded.Sum()
                ),
            ];
            return
            [
                .. atLevel.Select(trial =>
                    trial with
                    {
                        IsWarned = Mentions(result.Warnings, "beyond level"),
                    }
                ),
                .. result.Layers.Zip(ceded, (layer, truth) =>
                    new Trial(
                        $"{layer.Name} layer",
                        seed,
                        layer.Vine.Mean,
                        layer.Vine.StandardError,
                        truth
                    )
                    {
                        IsWarned = Mentions(result.Warnings, $"'{layer.Name}'"),
                    }
                ),
            ];
        };
    }

    private static bool Mentions(IEnumerable<Warning> warnings, string text) =>
        warnings.Any(warning => warning.Message.Contains(text, StringComparison.Ordinal));
}
