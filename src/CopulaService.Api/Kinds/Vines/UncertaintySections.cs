using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Models;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Uncertainty;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>The report's section on how sure a vine's figures are.</summary>
internal static class UncertaintySections
{
    private const string Heading = "How sure the figures are";
    private const int MostRows = 30;
    private const int MostFamilies = 3;

    /// <summary>Puts the section first in the report of a vine.</summary>
    public static async Task<Plan<Section[]>> AddAsync(
        Plan<Section[]> report,
        ModelVersion version,
        PreparedVine vine,
        ReplicateCache cache,
        CancellationToken cancellation
    )
    {
        if (version.ReplicatesHash is null)
        {
            return report.Select<Section[]>(sections => [NotAssessed(version), .. sections]);
        }

        var replicates = await cache.ForAsync(version, VineIntervals.UsualConfidence, cancellation);
        return report.ThenComputing<Section[]>(replicates.DescribingCost, (sections, work) =>
            [
                Of(vine, replicates.Describe(vine, VineIntervals.UsualConfidence, work), work),
                .. sections,
            ]
        );
    }

    private static Section NotAssessed(ModelVersion version) =>
        new(
            Heading,
            [
                new Notice(
                    "Uncertainty was not assessed.",
                    "This version has no replicates, so nothing here says how far its "
                        + "figures could be from the truth. A price's standardError does not "
                        + "say so either: it is only the error of the calculation. To get "
                        + "intervals, fit a vine with replicates."
                ),
                .. ScarcePair
                    .Warnings(
                        ScarcePair.Among(
                            version.EvidenceOf<VineEvidence>()?.JointClaims?.Rates ?? []
                        )
                    )
                    .Select(Caution),
            ]
        );

    private static Section Of(PreparedVine vine, VineIntervals intervals, Work work) =>
        new(
            Heading,
            [
                new Paragraph(
                    $"The whole fit was repeated on {intervals.Replicates} resamples of "
                        + "its rows. Each figure is followed by its "
                        + $"{Level(intervals.Confidence)} interval. The intervals allow for the "
                        + "luck of the sample, but not for a future that differs from the past. "
                        + "For the interval of a price, add confidence to its request."
                ),
                .. intervals.Warnings.Select(Caution),
                .. Pairs(vine, intervals, work),
                Marginals(vine, intervals),
                new Table(
                    2,
                    ["Peril", "Severities chosen"],
                    [
                        .. intervals.Marginals.Select(peril =>
                            new[] { peril.Key, Shares(peril.Value.Families) }
                        ),
                    ]
                ),
                .. Edges(intervals),
            ]
        );

    private static Notice Caution(Domain.Warning warning) => new(warning.Code, warning.Message);

    private static IEnumerable<Block> Pairs(PreparedVine vine, VineIntervals intervals, Work work)
    {
        var (perils, dependence, ratios) = (
            vine.Model.Vine.Perils.ToList(),
            vine.Dependence(work),
            vine.Ratios(work)
        );
        var rows =
            from pair in intervals.Pairs
            let a = perils.IndexOf(pair.Perils[0])
            let b = perils.IndexOf(pair.Perils[1])
            let mark = Extrapolation.HidesTau(vine.Model, perils[a], perils[b]) ? "*" : ""
            orderby dependence.UpperTail[a][b] descending
            select new[]
            {
                string.Join(" – ", pair.Perils),
                $"{pair.JointClaims:N0}",
                Ranged(ratios[a][b], pair.JointClaimRatio, value => Fixed(value, 1)),
                Ranged(dependence.UpperTail[a][b], pair.UpperTail, value => Fixed(value, 2)),
                Ranged(dependence.KendallTau[a][b], pair.KendallTau, value => Fixed(value, 2))
                    + mark,
            };
        yield return new Table(
            1,
            ["Pair", "Joint claims", "Joint-claim ratio", "Upper tail", "Kendall's τ"],
            [.. rows.Take(MostRows)]
        );
        yield return new Paragraph(
            "The next section explains these measures. A τ marked * is extrapolated, and "
                + "its interval holds only if the right family was among those tried."
                + (
                    intervals.Pairs.Count > MostRows
                        ? $" These are the {MostRows} pairs with the heaviest upper tails; "
                            + $"the diagnostics have all {intervals.Pairs.Count}."
                        : ""
                )
        );
    }

    private static Table Marginals(PreparedVine vine, VineIntervals intervals) =>
        new(
            1,
            ["Peril", "Chance of a claim", "Mean severity", "Claim of 1 in 100"],
            [
                .. from peril in intervals.Marginals
                let marginal = vine.Model.Marginals[peril.Key]
                select new[]
                {
                    peril.Key,
                    Ranged(marginal.ClaimProbability, peril.Value.ClaimProbability, Percent),
                    Ranged(marginal.Severity.PositiveMean, peril.Value.MeanSeverity, value =>
                        Number(value)
                    ),
                    Ranged(
                        MarginalIntervals.LargeClaimOf(marginal),
                        peril.Value.LargeClaim,
                        value => Number(value)
                    ),
                },
            ]
        );

    private static IEnumerable<Block> Edges(VineIntervals intervals)
    {
        var first = intervals
            .Edges.Where(edge => edge.Tree == 1)
            .OrderByDescending(edge => edge.InVersion)
            .ToList();
        yield return new Paragraph(
            "How often the resamples chose each edge of the first tree, and which copulas "
                + "they gave it. Different trees can give much the same prices, so a low share "
                + "is no fault, but the trees are then no evidence of what causes what. The "
                + "diagnostics have the later trees."
        );
        yield return new Table(
            3,
            ["Edge", "In this version", "Copulas chosen", "Chosen in"],
            [
                .. first
                    .Where((edge, row) => edge.InVersion || row < MostRows)
                    .Select(edge =>
                        new[]
                        {
                            string.Join(" – ", edge.Perils),
                            edge.InVersion ? "yes" : "no",
                            Shares(edge.Families),
                            WholePercent(edge.Share),
                        }
                    ),
            ]
        );
    }

    private static string Ranged(double? value, double?[]? interval, Func<double, string> show) =>
        value is { } known && interval is [var low, var high]
            ? $"{show(known)} ({show(low ?? double.PositiveInfinity)} to "
                + $"{show(high ?? double.PositiveInfinity)})"
            : Number(value);

    private static string Shares(IReadOnlyList<FamilyShare> families) =>
        string.Join(
            ", ",
            families
                .Take(MostFamilies)
                .Select(family =>
                    family.Family
                    + (family.Rotation > 0 ? $" {family.Rotation}° " : " ")
                    + WholePercent(family.Share)
                )
        );

    private static string WholePercent(double share) => $"{Fixed(100 * share, 0)}%";
}
