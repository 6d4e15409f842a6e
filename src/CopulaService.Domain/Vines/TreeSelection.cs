using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>A link, with what its normal scores say of its dependence.</summary>
/// <param name="IsCoarse">Intervals hide so much of either variable that the correlation is a poor guide.</param>
internal sealed record ScoredLink(Link Link, double Correlation, double RoughTau, bool IsCoarse);

/// <summary>
/// Chooses one tree of a vine: the maximum spanning tree, weighting each link by the log-likelihood of a Gaussian copula on its
/// intervals. Of the weights tried, that one scores best on held-out losses.
/// </summary>
internal sealed class TreeSelection(IReadOnlyDictionary<(int Peril, PerilSet Given), IntervalColumn> columns, RowWeights weights, Work work)
{
    // Only links in the few best disjoint trees by correlation are weighed, so the cost grows with the perils and not their square.
    private const int TreesWeighed = 3;
    private const int MostRowsSideBySide = 1 << 18;

    private static readonly Candidate[] Gaussian = [.. new FamilyChoice(["gaussian"]).Candidates];

    /// <param name="otherWeight">Replaces the usual weight, for comparing the two.</param>
    public List<ScoredLink> Choose(List<Link> allowed, Func<IntervalColumn, IntervalColumn, double>? otherWeight)
    {
        var scored = Score(allowed).ToDictionary(link => link.Link);
        var byCorrelation = allowed.OrderByDescending(link => Math.Abs(scored[link].Correlation)).ToList();
        if (Forest.Span(byCorrelation).Count == allowed.Count)
        {
            return byCorrelation.ConvertAll(link => scored[link]);
        }

        var contenders = new List<Link>();
        for (var tree = 0; tree < (otherWeight is null ? TreesWeighed : allowed.Count); tree++)
        {
            contenders.AddRange(Forest.Span([.. byCorrelation.Except(contenders)]));
        }

        var alone = work with { Threads = 1 };
        var (across, within) = weights.Values.Length <= MostRowsSideBySide ? (work, alone) : (alone, work);
        var strengths = across.Select(contenders, link =>
            otherWeight?.Invoke(columns[link.FirstArgument], columns[link.SecondArgument]) ?? Weigh(scored[link], within));
        return Forest.Span(contenders.Zip(strengths).OrderByDescending(link => link.Second).Select(link => link.First))
            .ConvertAll(link => scored[link]);
    }

    private ScoredLink[] Score(List<Link> links)
    {
        var keys = Link.ArgumentsOf(links).ToList();
        var scores = keys.Zip(work.Select(keys, key => new NormalScores(columns[key], weights))).ToDictionary();
        return work.Select(links, link =>
        {
            var (first, second) = (scores[link.FirstArgument], scores[link.SecondArgument]);
            var correlation = first.Correlation(second);
            return new ScoredLink(link, correlation, first.RoughTau(second, correlation), first.IsCoarse || second.IsCoarse);
        });
    }

    private double Weigh(ScoredLink scored, Work within)
    {
        if (!scored.IsCoarse)
        {
            // On points, the Gaussian's greatest log-likelihood is −(n/2) ln(1 − r²).
            return -weights.Rows / 2.0 * Log1p(-scored.Correlation * scored.Correlation);
        }

        var sample = new PairSample(columns[scored.Link.FirstArgument], columns[scored.Link.SecondArgument], weights);
        return new FamilySelection(sample, weights, Criterion.Bic, scored.RoughTau).Choose(Gaussian, within)?.LogLikelihood ?? 0;
    }
}
