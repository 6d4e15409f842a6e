using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// The simulation errors of a book's figures. If the scenarios show no spread, a figure may be
/// exact, or the simulation may have missed a rare event. The book's marginals and terms decide
/// which, and how large a missed event might be.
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
        foreach (var peril in book.Perils.Where(peril => peril.Marginal.ClaimProbability > 0))
        {
            var (marginal, cover, scale) = (
                peril.Marginal,
                peril.WidestTerms.Annual,
                peril.LargestScale
            );
            var isUnbounded =
                simulation.Shocked?.Shocks.Model.Perils.GetValueOrDefault(peril.Name)?.Severity
                is not null;
            var largest = cover
                .Pay(isUnbounded ? Splat(double.MaxValue) : scale * marginal.Loss(Probability.One))
                .First();
            var typical = scale * marginal.Severity.Quantile(Probability.Of(0.9));
            largestNets += largest;
            claimSize = Math.Max(claimSize, Math.Min(typical > 0 ? typical : largest, largest));
        }

        var largestPayout = book
            .WidestCover.Pay(Splat(Math.Min(largestNets, double.MaxValue)))
            .First();
        _largestTotal = book.Policies * largestPayout;
        var policiesHit = Math.Max(simulation.SystemicShare * book.Policies, 1);
        _eventSize = policiesHit * Math.Min(claimSize, largestPayout);
    }

    /// <summary>The summary, with an error that holds even if few scenarios pay anything.</summary>
    public LossSummary Summarise(double[] sorted, IReadOnlyList<double> levels)
    {
        var summary = LossSummary.OfSorted(sorted, levels);
        var error = RareEvents.ErrorOfMean(sorted, summary.StandardError, _eventSize);
        return summary with { StandardError = error };
    }

    /// <summary>
    /// How much a scenario that the simulation missed might cede to a layer. The excess over the
    /// attachment is taken to be exponential. Large excesses matter most, and weighting an
    /// exponential by its size doubles its mean.
    /// </summary>
    public double MissedCession(Layer layer, RankedScenarios totals) =>
        Math.Min(
            layer.Ceded(_largestTotal),
            layer.Share * (totals.MeanExcess() is > 0 and var excess ? 2 * excess : _eventSize)
        );

    /// <summary>
    /// The standard error of a − slope × b, where a and b are the values at risk of two paired
    /// runs.
    /// </summary>
    public double OfValueAtRisk(PairedErrors pair, double level, double slope) =>
        Checked(level, () => pair.OfValueAtRisk(level, slope));

    /// <summary>
    /// The standard error of a − slope × b, where a and b are the tail values at risk of two paired
    /// runs.
    /// </summary>
    public double OfTailValueAtRisk(PairedErrors pair, double level, double slope) =>
        Checked(level, () =>
            pair.OfTailValueAtRisk(level, slope) is > 0 and var error
                ? error
                : pair.OfValueAtRisk(level, slope)
        );

    // With no dependence and no shocks, the two runs are identical and the error is 0. Otherwise a
    // measured error of 0 means that all the scenarios around the level have the same amount. That
    // is trusted only if enough scenarios lie beyond the level.
    private double Checked(double level, Func<double> measure) =>
        _simulation is { Vine.IsIndependence: true, Shocked: null } ? 0
        : measure() is > 0 and var error ? error
        : TailLevels.HasFewBeyond(level, _simulation.Scenarios) ? _eventSize
        : 0;
}
