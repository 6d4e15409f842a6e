using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>A link, with what its normal scores say of its dependence.</summary>
internal sealed record ScoredLink(Link Link, ScoreCorrelation Scores);

/// <summary>
/// Chooses one tree of a vine: the maximum spanning tree, weighting each link by the log-likelihood
/// of a Gaussian copula. Unlike sample tau, that stays sharp when most values are tied at zero.
/// </summary>
internal sealed class TreeSelection(GrowingVine vine, Work work)
{
    // Only links in the few best disjoint trees by correlation are weighed, so that cost grows with
    // the perils and not with their square.
    private const int TreesWeighed = 3;
    private const int MostRowsSideBySide = 1 << 18;
    private const int FewestLinksSideBySide = 8;

    private static readonly Candidate[] Gaussian = [.. new FamilyChoice(["gaussian"]).Candidates];

    public List<ScoredLink> Choose(List<Link> allowed)
    {
        var byCorrelation = Score(allowed).OrderByDescending(link => Math.Abs(link.Scores.Correlation)).ToList();
        if (Span(byCorrelation).Count == allowed.Count)
        {
            return byCorrelation;
        }

        var contenders = new List<ScoredLink>();
        for (var tree = 0; tree < TreesWeighed; tree++)
        {
            contenders.AddRange(Span([.. byCorrelation.Except(contenders)]));
        }

        return Span(contenders.Zip(Weigh(contenders)).OrderByDescending(link => link.Second.LogLikelihood).Select(link => link.First));
    }

    public ScoredLink[] Score(List<Link> links)
    {
        var keys = Link.ArgumentsOf(links.Where(IsCarried)).ToList();
        var scores = keys.Zip(work.Select(keys, key => new NormalScores(vine.WholeColumn(key)!, vine.Weights))).ToDictionary();
        var integrated = links.FindAll(link => !IsCarried(link));
        var ofCells = integrated.Zip(Each(integrated, (link, within) => vine.SampleOf(link, within).Cells.Correlation())).ToDictionary();
        return work.Select(links, link => new ScoredLink(
            link, IsCarried(link) ? scores[link.FirstArgument].With(scores[link.SecondArgument]) : ofCells[link]));
    }

    /// <summary>The Gaussian copula that fits each link best.</summary>
    public (double Rho, double LogLikelihood)[] Weigh(IReadOnlyList<ScoredLink> links) => Each(links, (scored, within) =>
    {
        var (weights, correlation) = (vine.Weights, scored.Scores.Correlation);
        if (!scored.Scores.IsCoarse)
        {
            // On points, the Gaussian's greatest log-likelihood is −(n/2) ln(1 − r²).
            return (correlation, -weights.Rows / 2.0 * Log1p(-correlation * correlation));
        }

        var cells = vine.SampleOf(scored.Link, within).Cells;
        var fit = new FamilySelection(cells, weights, Criterion.Bic, scored.Scores.RoughTau).Choose(Gaussian, within);
        return (fit?.Copula.Values[0] ?? 0, fit?.LogLikelihood ?? 0);
    });

    private static List<ScoredLink> Span(IEnumerable<ScoredLink> links)
    {
        var forest = new Forest();
        return [.. links.Where(scored => forest.TryAdd(scored.Link))];
    }

    private bool IsCarried(Link link) =>
        vine.WholeColumn(link.FirstArgument) is not null && vine.WholeColumn(link.SecondArgument) is not null;

    // Threads take a link each, unless the links are few or too large to hold several at once.
    private TResult[] Each<TLink, TResult>(IReadOnlyList<TLink> links, Func<TLink, Work, TResult> compute)
    {
        var alone = work with { Threads = 1 };
        var isSideBySide = links.Count >= FewestLinksSideBySide && vine.Weights.Values.Length <= MostRowsSideBySide;
        var (across, within) = isSideBySide ? (work, alone) : (alone, work);
        return across.Select(links, link => compute(link, within));
    }
}
