using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The log-likelihood of a vine, relative to independence. A row's likelihood is the mean of the
/// vine's density over the row's intervals, so it describes the same model that pricing draws from.
/// "Zeros and ties" in docs/fitting.md explains the method.
///
/// Groups of perils that are independent of each other are scored separately. A group of two has an
/// exact formula, and a larger group is integrated by <see cref="RowSampler"/>.
/// </summary>
internal sealed class VineLikelihood(Vine vine, Observations data)
{
    // A merged row's error is multiplied by its weight, so the number of its points is proportional
    // to that weight.
    private const double PointsInAll = 1 << 17;
    private const double FewestPointsPerWeight = 0.5;
    private const double MostPointsPerWeight = 32;
    private const int FewestPoints = 16;
    private const int MostPoints = 1 << 19;

    // If the points' weights are uneven, more points are drawn, up to this many, until the mean
    // weight's relative variance is within the tolerance.
    private const int MostPointsIfUneven = 1024;
    private const double Tolerance = 0.005;

    private const int RowsInChunk = 256;

    /// <summary>
    /// False draws a fixed number of points, so that a row's likelihood is a smooth function of
    /// its ranks.
    /// </summary>
    public bool AddsPointsIfUneven { get; init; } = true;

    /// <summary>About how many points the rows share, if not as many as for a score.</summary>
    public double Points { get; init; } = PointsInAll;

    /// <summary>The groups of perils that depend on each other, and on no other peril.</summary>
    public static List<PerilSet> GroupsOf(Vine vine) =>
        [
            .. Enumerable
                .Range(0, vine.Count)
                .Select(vine.ComponentOf)
                .Distinct()
                .Where(group => group.Count > 1),
        ];

    /// <param name="byRow">If given, each row's log-likelihood is added to it.</param>
    public FitScore Score(Work work, RowLikelihoods? byRow = null)
    {
        var groups = GroupsOf(vine);
        var (total, impossible) = (0.0, new HashSet<int>());
        foreach (var (i, group) in groups.Index())
        {
            var part = work.Part((double)i / groups.Count, (i + 1.0) / groups.Count);
            total += ScoreGroup(group, impossible, byRow, part);
        }

        return new(
            total,
            vine.ParameterCount,
            data.Weights.EffectiveRows,
            impossible.Sum(row => data.RowCounts[row])
        );
    }

    /// <summary>Each row's log-likelihood over one of <see cref="GroupsOf"/>.</summary>
    public double[] OfRows(PerilSet group, Work work)
    {
        var byRow = new RowLikelihoods(data.RowCounts.Count);
        ScoreGroup(group, [], byRow, work);
        return byRow.Values;
    }

    private double ScoreGroup(
        PerilSet group,
        HashSet<int> impossible,
        RowLikelihoods? byRow,
        Work work
    ) =>
        group.Count == 2
            ? ScorePair(group, impossible, byRow, work)
            : Integrate(group, impossible, byRow, work);

    private double ScorePair(
        PerilSet pair,
        HashSet<int> impossible,
        RowLikelihoods? byRow,
        Work work
    )
    {
        var (link, edge) = vine
            .Links.Zip(vine.Edges)
            .Single(entry => PerilSet.Of(entry.First.First, entry.First.Second) == pair);
        using var likelihood = new PairLikelihood(
            new(data.Columns[link.First], data.Columns[link.Second], data.Weights),
            work
        );
        var value = likelihood.Evaluate(edge.Copula);
        impossible.UnionWith(double.IsFinite(value) ? [] : likelihood.ImpossibleRows(edge.Copula));
        byRow?.AddExact(likelihood.OfRows(edge.Copula));
        return value;
    }

    private double Integrate(
        PerilSet perils,
        HashSet<int> impossible,
        RowLikelihoods? byRow,
        Work work
    )
    {
        int[] all = [.. Enumerable.Range(0, data.RowCounts.Count)];
        var rows = new DistinctRows(data, perils, all);
        var plans = new RowPlans(perils, early => new DrawPlan(vine, early, onlyThese: true));
        var logLikelihoods = new double[rows.Count];
        var variances = byRow is null ? null : new double[rows.Count];
        work.ForChunks(rows.Count, RowsInChunk, (_, from, to) =>
            Integrate(plans, rows, from, to, logLikelihoods, variances)
        );
        impossible.UnionWith(
            all.Where(row => !double.IsFinite(logLikelihoods[rows.OfObservation[row]]))
        );
        byRow?.AddIntegrated(rows, logLikelihoods, variances!);
        return logLikelihoods.Zip(rows.Weights, (value, weight) => value * weight).Sum();
    }

    private void Integrate(
        RowPlans plans,
        DistinctRows rows,
        int from,
        int to,
        double[] logLikelihoods,
        double[]? variances
    )
    {
        var (sampler, weights, pointRows) = (
            new RowSampler(plans, rows),
            new PointWeights(),
            new List<int>()
        );
        var pointsPerWeight = Math.Clamp(
            Points / data.Weights.Rows,
            FewestPointsPerWeight,
            MostPointsPerWeight
        );
        for (var row = from; row < to; row++)
        {
            if (rows.IsPoint(row))
            {
                pointRows.Add(row);
                continue;
            }

            sampler.Select(row);
            var points = Math.Clamp(pointsPerWeight * rows.Weights[row], FewestPoints, MostPoints);
            var mostPoints = AddsPointsIfUneven ? MostPointsIfUneven : 0;
            weights.Draw(sampler.Draw, points, mostPoints, Tolerance);
            logLikelihoods[row] = weights.LogMean;
            variances?[row] = RowLikelihoods.VarianceOf(weights);
        }

        foreach (var batch in pointRows.Chunk(Width))
        {
            var logDensities = sampler.LogDensities(batch);
            for (var lane = 0; lane < batch.Length; lane++)
            {
                logLikelihoods[batch[lane]] = logDensities[lane];
            }
        }
    }
}
