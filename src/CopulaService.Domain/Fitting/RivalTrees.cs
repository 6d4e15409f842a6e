using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// Other trees that fit a book clearly better than those of its fit.
///
/// A fit joins the most dependent pairs first, and that can be the wrong choice: a pair may depend
/// strongly only through a third peril. Every resample makes the same choice, so the replicates
/// would agree with each other and all be out. The sign of it is a strong edge a–c given b in the
/// second tree. So a–c is tried in the first tree, in place of a–b and then of b–c.
/// </summary>
/// <param name="Settings">The fit's own, with the rival's first tree.</param>
/// <param name="Lead">By how much its criterion is lower.</param>
internal sealed record RivalTrees(VineFitSettings Settings, FittedVine Vine, double Lead)
{
    /// <summary>Each of these edges of the second tree costs two more fits.</summary>
    public const int MostEdgesTried = 3;

    // A lead in BIC of this much is very strong evidence.
    private const double ClearLead = 10;

    public Warning Warning =>
        new(
            "other-trees-fit-better",
            FormattableString.Invariant($"Other trees improve the fit's criterion by {Lead:F0}. ")
                + "Half of the replicates use them, so that intervals allow for both. To "
                + "price with them, fit again with fit.betterStructure as structure."
        );

    /// <summary>
    /// The best rival, or null if none is clearly better or the structure was given.
    /// </summary>
    public static RivalTrees? Find(
        LossBook book,
        VineFitSettings settings,
        FittedVine fitted,
        Work work
    ) =>
        settings.Structure is not null
            ? null
            : FirstTrees(fitted)
                .Select(tree => Try(book, settings with { FirstTree = tree }, fitted, work))
                .Where(rival => rival?.Lead > ClearLead)
                .MaxBy(rival => rival!.Lead);

    private static IEnumerable<List<Link>> FirstTrees(FittedVine fitted)
    {
        var first = fitted.Vine.Links.Where(link => link.Given.Count == 0).ToList();
        var strongest = fitted
            .Vine.Links.Zip(fitted.EdgeLogLikelihoods)
            .Where(edge => edge.First.Given.Count == 1 && edge.Second > 0)
            .OrderByDescending(edge => edge.Second)
            .Select(edge => edge.First)
            .Take(MostEdgesTried);
        return from edge in strongest
            from dropped in new[] { edge.FirstNode, edge.SecondNode }
            select first.ConvertAll(link =>
                link.Span == dropped ? edge with { Given = default } : link
            );
    }

    private static RivalTrees? Try(
        LossBook book,
        VineFitSettings settings,
        FittedVine fitted,
        Work work
    )
    {
        try
        {
            var rival = book.FitVine(settings, work.Unreported);
            return new(
                settings,
                rival,
                fitted.Score.By(settings.Criterion) - rival.Score.By(settings.Criterion)
            );
        }
        catch (ProblemException)
        {
            // None of the families suits an edge of these trees, so they are no rival.
            return null;
        }
    }
}
