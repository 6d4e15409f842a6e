using CopulaService.Domain.Numerics;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Uncertainty;

/// <summary>
/// How far the payout under the vine could be from the truth, because its model was fitted to
/// limited data and its scenarios are limited too. Each interval is [low, high], and an infinite
/// end is null.
/// </summary>
/// <param name="Confidence">How often such an interval holds the truth.</param>
/// <param name="Replicates">The number of refits behind the intervals.</param>
/// <param name="Scenarios">The number of years simulated under each refit.</param>
/// <param name="Mean">For the mean.</param>
/// <param name="Levels">For the risk measures at each level.</param>
internal sealed record AggregateIntervals(
    double Confidence,
    int Replicates,
    int Scenarios,
    double?[]? Mean,
    IReadOnlyList<LevelIntervals> Levels
);

/// <summary>The intervals at one level.</summary>
/// <param name="Level">The level, such as 0.995.</param>
/// <param name="Var">For the value at risk.</param>
/// <param name="Tvar">For the tail value at risk.</param>
internal sealed record LevelIntervals(double Level, double?[]? Var, double?[]? Tvar);

/// <summary>
/// Gives an aggregate its intervals, by simulating its book under each replicate. They all draw the
/// same policy-years from the same random numbers, so fewer scenarios are enough.
/// </summary>
/// <param name="models">The model, and then its replicates.</param>
/// <param name="bookOf">The simulation's policies under another model.</param>
internal sealed class AggregateReplicates(
    AggregateSimulation simulation,
    IReadOnlyList<VineModel> models,
    Func<VineModel, Book> bookOf,
    IReadOnlyList<double> levels,
    double confidence
)
{
    // A replicate gets this many draws, or more if it needs them to have enough scenarios beyond
    // the highest level. It never gets more scenarios than the model itself.
    private const double UsualDraws = 50_000;
    private const double FewestBeyond = 10;
    private const int FewestRunsInShard = 4;

    // Terms and predictions can spread the replicates' chances a little wider than the stored ones.
    private const double ProposalMargin = 1.1;

    private readonly double[] _multiples =
    [
        .. simulation.Vine.Names.Select(peril =>
            ProposalMargin
            * models.Max(model => model.Marginals[peril].ClaimProbability)
            / models[0].Marginals[peril].ClaimProbability
        ),
    ];

    /// <summary>The number of runs: one for the model, and one for each replicate.</summary>
    public int Runs => models.Count;

    public int Scenarios { get; } =
        (int)
            Math.Min(
                simulation.Scenarios,
                Math.Round(
                    Math.Max(
                        UsualDraws * simulation.Scenarios / simulation.Draws,
                        FewestBeyond / (1 - levels.Append(0.99).Max())
                    )
                )
            );

    /// <summary>
    /// How many times the draws of one run of the model itself all these runs take.
    /// </summary>
    public double RelativeDraws =>
        (double)Runs * Scenarios / simulation.Scenarios * _multiples.Average();

    /// <summary>How many figures a run gives: the mean, then two for each level.</summary>
    public int Figures => 1 + 2 * levels.Count;

    /// <summary>How many parts a job should cut the runs into.</summary>
    public int Shards =>
        (int)
            Math.Clamp(
                RelativeDraws * simulation.Draws / AggregateSimulation.DrawsInShard,
                1,
                Math.Max(Runs / FewestRunsInShard, 1)
            );

    /// <summary>Roughly how long one thread would take for all the runs.</summary>
    public double EstimateSeconds() =>
        RelativeDraws * simulation.Draws * simulation.SecondsPerDraw();

    /// <summary>The figures of some of the runs, one run after another.</summary>
    public double[] Run(int first, int count, Work work) =>
        [
            .. work.Select([.. models.Skip(first).Take(count)], model =>
                    ReplicateFigures.Attempt(Figures, amounts: Figures, () =>
                        FiguresUnder(model, work.Unreported with { Threads = 1 })
                    )
                )
                .SelectMany(figures => figures),
        ];

    /// <param name="totals">The book's payout in each scenario, under the model itself.</param>
    /// <param name="runs">The figures of all the runs.</param>
    public (AggregateIntervals Intervals, IEnumerable<Warning> Warnings) Around(
        double[] totals,
        double[] runs
    )
    {
        var (summary, figures) = (
            LossSummary.Of(totals, levels),
            new ReplicateFigures([.. runs.Chunk(Figures)], confidence)
        );
        var intervals = new AggregateIntervals(
            confidence,
            figures.Replicates,
            Scenarios,
            figures.Interval(0, new(summary.Mean, summary.StandardError)),
            [
                .. summary.Levels.Select(
                    (at, i) =>
                        new LevelIntervals(
                            at.Level,
                            figures.Interval(1 + 2 * i, new(at.Var, ErrorOfVar(at))),
                            figures.Interval(2 + 2 * i, new(at.Tvar, ErrorOfTvar(at, totals)))
                        )
                ),
            ]
        );
        return (intervals, figures.Warnings);
    }

    private static double ErrorOfVar(LevelSummary at) =>
        (at.VarInterval[1] - at.VarInterval[0])
        / (2 * StandardNormal.Quantile(Probability.Of((1 + LevelSummary.Confidence) / 2)));

    // TVaR = VaR + E[max(X − VaR, 0)]/(1 − level), and an error in VaR cancels to first order.
    private static double ErrorOfTvar(LevelSummary at, double[] totals) =>
        Estimate
            .OfReplicates(Array.ConvertAll(totals, total => Math.Max(total - at.Var, 0)))
            .StandardError / (1 - at.Level);

    private double[] FiguresUnder(VineModel model, Work work)
    {
        var summary = LossSummary.Of(
            simulation.TotalsUnder(model.Vine, bookOf(model), _multiples, Scenarios, work),
            levels
        );
        return [summary.Mean, .. summary.Levels.SelectMany(at => new[] { at.Var, at.Tvar })];
    }
}
