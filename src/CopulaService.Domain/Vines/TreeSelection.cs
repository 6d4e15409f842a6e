using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>A link, with the correlation of its two perils' normal scores.</summary>
internal sealed record ScoredLink(Link Link, ScoreCorrelation Scores);

/// <summary>The Gaussian copula that fits a link best.</summary>
/// <param name="RhoLowerBound">A lower confidence bound on the absolute correlation.</param>
internal sealed record LinkStrength(double Rho, double LogLikelihood, double RhoLowerBound);

/// <summary>
/// Chooses one tree of a vine as a maximum spanning tree. A link's weight is a lower confidence
/// bound on its absolute correlation.
///
/// The obvious weights do worse. Sample tau says little when most values are tied at zero. The
/// likelihood prefers a weak link between common perils to a strong one between rare perils. The
/// estimated correlation puts too much trust in a handful of joint claims.
/// </summary>
internal sealed class TreeSelection(GrowingVine vine, Work work)
{
    // The bound is costly, so it is computed only for a shortlist: the links of the best few
    // disjoint trees by rough correlation. The cost then grows with the number of perils, and not
    // with its square.
    private const int TreesShortlisted = 3;
    private const int MostRowsInParallel = 1 << 18;
    private const int FewestLinksInParallel = 8;

    // The confidence bound is where the log-likelihood has fallen this far below its maximum. That
    // is about five standard errors, which is wide because the best of many links is taken.
    private const double LogLikelihoodDrop = 12;

    private static readonly Candidate[] Gaussian = [.. new FamilyChoice(["gaussian"]).Candidates];

    public List<ScoredLink> Choose(List<Link> allowed)
    {
        var byCorrelation = Score(allowed)
            .OrderByDescending(link =>
                Math.Abs(vine.TiedData is null ? link.Scores.Correlation : link.Scores.RoughTau)
            )
            .ToList();
        if (Span(byCorrelation).Count == allowed.Count)
        {
            return byCorrelation;
        }

        var contenders = new List<ScoredLink>();
        for (var tree = 0; tree < TreesShortlisted; tree++)
        {
            contenders.AddRange(Span([.. byCorrelation.Except(contenders)]));
        }

        return Span(
            contenders
                .Zip(FitGaussians(contenders))
                .OrderByDescending(link => link.Second.RhoLowerBound)
                .ThenByDescending(link => link.Second.LogLikelihood)
                .Select(link => link.First)
        );
    }

    public ScoredLink[] Score(List<Link> links)
    {
        var keys = Link.ArgumentsOf(links.Where(IsCarried)).ToList();
        var scores = keys.Zip(
                work.Select(keys, key => new NormalScores(vine.WholeColumn(key)!, vine.Weights))
            )
            .ToDictionary();
        var integrated = links.FindAll(link => !IsCarried(link));
        var ofCells = integrated
            .Zip(
                Each(integrated, (link, within) => vine.SampleOf(link, within).Cells.Correlation())
            )
            .ToDictionary();
        return work.Select(links, link => new ScoredLink(
            link,
            IsCarried(link)
                ? scores[link.FirstArgument].With(scores[link.SecondArgument])
                : ofCells[link]
        ));
    }

    public LinkStrength[] FitGaussians(IReadOnlyList<ScoredLink> links) =>
        Each(links, (scored, within) =>
            scored.Scores.IsCoarse
                ? FitToIntervals(scored, within)
                : FitToPoints(scored.Scores.Correlation)
        );

    // With n rows and correlation r, the Gaussian's maximum log-likelihood is −(n/2) ln(1 − r²). It
    // falls by (n/2) δ² when atanh r moves by δ.
    private LinkStrength FitToPoints(double correlation)
    {
        var weights = vine.Weights;
        var margin = Math.Sqrt(2 * LogLikelihoodDrop / weights.Rows);
        var lowerBound = Math.Tanh(
            Math.Max(Math.Atanh(Math.Min(Math.Abs(correlation), 1)) - margin, 0)
        );
        return new(
            correlation,
            -weights.Rows / 2.0 * Log1p(-correlation * correlation),
            lowerBound
        );
    }

    private LinkStrength FitToIntervals(ScoredLink scored, Work within)
    {
        var cells = vine.SampleOf(scored.Link, within).Cells;
        if (
            new FamilySelection(cells, vine.Weights, Criterion.Bic, scored.Scores.RoughTau).Choose(
                Gaussian,
                within
            )
            is not { } fit
        )
        {
            return new(0, 0, 0);
        }

        using var likelihood = new PairLikelihood(cells, within);
        var lowerBound =
            fit.LogLikelihood < LogLikelihoodDrop
                ? 0
                : fit.Weakened(likelihood, LogLikelihoodDrop).Copula.Values[0];
        return new(fit.Copula.Values[0], fit.LogLikelihood, Math.Abs(lowerBound));
    }

    private static List<ScoredLink> Span(IEnumerable<ScoredLink> links)
    {
        var forest = new Forest();
        return [.. links.Where(scored => forest.TryAdd(scored.Link))];
    }

    private bool IsCarried(Link link) =>
        vine.WholeColumn(link.FirstArgument) is not null
        && vine.WholeColumn(link.SecondArgument) is not null;

    // Each thread takes a link of its own. If the links are few, or too large to hold several in
    // memory, the threads share one link at a time instead.
    private TResult[] Each<TLink, TResult>(
        IReadOnlyList<TLink> links,
        Func<TLink, Work, TResult> compute
    )
    {
        var alone = work with { Threads = 1 };
        var isParallel =
            links.Count >= FewestLinksInParallel
            && vine.Weights.Values.Length <= MostRowsInParallel;
        var (across, within) = isParallel ? (work, alone) : (alone, work);
        return across.Select(links, link => compute(link, within));
    }
}
