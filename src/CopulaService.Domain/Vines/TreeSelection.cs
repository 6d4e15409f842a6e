using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>A link, with what its normal scores say of its dependence.</summary>
internal sealed record ScoredLink(Link Link, ScoreCorrelation Scores);

/// <summary>The Gaussian copula that fits a link best.</summary>
/// <param name="AssuredRho">The smallest absolute correlation that the data still allow.</param>
internal sealed record LinkStrength(double Rho, double LogLikelihood, double AssuredRho);

/// <summary>
/// Chooses one tree of a vine: the maximum spanning tree, weighting each link by the correlation
/// that its data assure. Sample tau is blunt when most values are tied at zero. The likelihood
/// alone prefers a weak link between common perils to a strong one between rare perils, and the
/// estimate alone trusts a handful of joint claims.
/// </summary>
internal sealed class TreeSelection(GrowingVine vine, Work work)
{
    // Only links in the few best disjoint trees by correlation are weighed, so that cost grows with
    // the perils and not with their square.
    private const int TreesWeighed = 3;
    private const int MostRowsSideBySide = 1 << 18;
    private const int FewestLinksSideBySide = 8;

    // A correlation is allowed while its log-likelihood is within this of the best: about five
    // standard errors, since the best of many links is taken.
    private const double AllowedShortfall = 12;

    private static readonly Candidate[] Gaussian = [.. new FamilyChoice(["gaussian"]).Candidates];

    public List<ScoredLink> Choose(List<Link> allowed)
    {
        var byCorrelation = Score(allowed)
            .OrderByDescending(link =>
                Math.Abs(vine.Tied is null ? link.Scores.Correlation : link.Scores.RoughTau)
            )
            .ToList();
        if (Span(byCorrelation).Count == allowed.Count)
        {
            return byCorrelation;
        }

        var contenders = new List<ScoredLink>();
        for (var tree = 0; tree < TreesWeighed; tree++)
        {
            contenders.AddRange(Span([.. byCorrelation.Except(contenders)]));
        }

        return Span(
            contenders
                .Zip(Weigh(contenders))
                .OrderByDescending(link => link.Second.AssuredRho)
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

    public LinkStrength[] Weigh(IReadOnlyList<ScoredLink> links) =>
        Each(links, (scored, within) =>
            scored.Scores.IsCoarse
                ? WeighIntervals(scored, within)
                : WeighPoints(scored.Scores.Correlation)
        );

    // The Gaussian's greatest log-likelihood is −(n/2) ln(1 − r²), and falls by (n/2) δ² as atanh r
    // moves by δ.
    private LinkStrength WeighPoints(double correlation)
    {
        var weights = vine.Weights;
        var margin = Math.Sqrt(2 * AllowedShortfall / weights.Rows);
        var assured = Math.Tanh(
            Math.Max(Math.Atanh(Math.Min(Math.Abs(correlation), 1)) - margin, 0)
        );
        return new(correlation, -weights.Rows / 2.0 * Log1p(-correlation * correlation), assured);
    }

    private LinkStrength WeighIntervals(ScoredLink scored, Work within)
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
        var assured =
            fit.LogLikelihood < AllowedShortfall
                ? 0
                : fit.Weakened(likelihood, AllowedShortfall).Copula.Values[0];
        return new(fit.Copula.Values[0], fit.LogLikelihood, Math.Abs(assured));
    }

    private static List<ScoredLink> Span(IEnumerable<ScoredLink> links)
    {
        var forest = new Forest();
        return [.. links.Where(scored => forest.TryAdd(scored.Link))];
    }

    private bool IsCarried(Link link) =>
        vine.WholeColumn(link.FirstArgument) is not null
        && vine.WholeColumn(link.SecondArgument) is not null;

    // Threads take a link each, unless the links are few or too large to hold several at once.
    private TResult[] Each<TLink, TResult>(
        IReadOnlyList<TLink> links,
        Func<TLink, Work, TResult> compute
    )
    {
        var alone = work with { Threads = 1 };
        var isSideBySide =
            links.Count >= FewestLinksSideBySide
            && vine.Weights.Values.Length <= MostRowsSideBySide;
        var (across, within) = isSideBySide ? (work, alone) : (alone, work);
        return across.Select(links, link => compute(link, within));
    }
}
