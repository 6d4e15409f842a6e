using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// The simulation errors of a book's figures. Where the scenarios show no spread, the book itself
/// says whether a figure is exact and, if not, how large the events that they missed might be.
/// </summary>
internal sealed class AggregateErrors
{
    private readonly AggregateSimulation _simulation;
    private readonly double _largestTotal;

    // What the book might pay in a scenario with one more claim, or one more shared shock.
    private readonly double _eventSize;

    public AggregateErrors(AggregateSimulation simulation)
    {
        _simulation = simulation;
        var book = simulation.Book;
        var (largestNets, claimSize) = (0.0, 0.0);
        var claiming = book.Marginals.Index().Where(entry => entry.Item.ClaimProbability > 0);
        foreach (var (peril, marginal) in claiming)
        {
            var (cover, scale) = (book.Covers[peril], book.LargestScale(peril));
            var largest = cover.Pay(scale * marginal.Loss(Probability.One)).First();
            var typical = scale * marginal.Severity.Quantile(Probability.Of(0.9));
            largestNets += largest;
            claimSize = Math.Max(claimSize, Math.Min(typical > 0 ? typical : largest, largest));
        }

        var largestPayout = book.Policy.Pay(Splat(Math.Min(largestNets, double.MaxValue))).First();
        _largestTotal = book.Policies * largestPayout;
        var struck = Math.Max(simulation.SystemicShare * book.Policies, 1);
        _eventSize = struck * Math.Min(claimSize, largestPayout);
    }

    /// <summary>The summary, with an error that holds even if few scenarios pay anything.</summary>
    public LossSummary Summarise(double[] sorted, IReadOnlyList<double> levels)
    {
        var summary = LossSummary.OfSorted(sorted, levels);
        var error = RareEvents.ErrorOfMean(sorted, summary.StandardError, _eventSize);
        return summary with { StandardError = error };
    }

    /// <summary>
    /// How much a scenario that the simulation missed might cede to a layer. Large excesses matter
    /// most, and an exponential weighted by its size has twice its mean.
    /// </summary>
    public double MissedCession(Layer layer, RankedScenarios totals) =>
        Math.Min(
            layer.Ceded(_largestTotal),
            layer.Share * (totals.MeanExcess() is > 0 and var excess ? 2 * excess : _eventSize)
        );

    /// <summary>The error of a − slope × b, for the values at risk of two runs.</summary>
    public double OfValueAtRisk(PairedErrors pair, double level, double slope) =>
        Checked(level, () => pair.OfValueAtRisk(level, slope));

    /// <summary>The same for their tail values at risk.</summary>
    public double OfTailValueAtRisk(PairedErrors pair, double level, double slope) =>
        Checked(level, () =>
            pair.OfTailValueAtRisk(level, slope) is > 0 and var error
                ? error
                : pair.OfValueAtRisk(level, slope)
        );

    // A vine with no dependence is its own comparison. Otherwise an error of 0 means that all the
    // scenarios around the level are one amount, which settles it only if there are enough of them.
    private double Checked(double level, Func<double> measure) =>
        _simulation.Vine.IsIndependence ? 0
        : measure() is > 0 and var error ? error
        : TailLevels.HasFewBeyond(level, _simulation.Scenarios) ? _eventSize
        : 0;
}
