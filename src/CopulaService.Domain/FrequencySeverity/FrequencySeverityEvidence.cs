using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>What diagnostics show of the book that a model was fitted to.</summary>
internal sealed record FrequencySeverityEvidence(
    IReadOnlyList<CountGroup> ByClaimCount,
    IReadOnlyList<RiskDecile> ByRiskDecile
)
{
    public const int LastGroup = 10;

    public static FrequencySeverityEvidence Of(
        ClaimsBook book,
        FrequencySeverityModel model,
        double[] factors
    )
    {
        var groups = book
            .Claims.GroupBy(row => Math.Min(row.Count, LastGroup))
            .Select(rows => new CountGroup(
                rows.Key,
                rows.Count(),
                rows.Average(row => row.Severity),
                rows.Count() > 1
                    ? Estimate.OfReplicates([.. rows.Select(row => row.Severity)]).StandardError
                    : null,
                rows.Average(row => row.ExpectedSeverity),
                rows.Average(row =>
                    row.ExpectedSeverity * model.SeverityRatio(row.ExpectedCount, row.Count)
                )
            ));
        var order = RadixSort.Order(book.ExpectedCounts);
        var deciles = Enumerable
            .Range(1, 10)
            .Select(decile =>
            {
                var rows = order[
                    (int)((decile - 1L) * order.Length / 10)..(int)(
                        (long)decile * order.Length / 10
                    )
                ];
                return new RiskDecile(
                    decile,
                    rows.Length,
                    rows.Average(row => book.ExpectedCounts[row]),
                    rows.Average(row => factors[row])
                );
            });
        return new([.. groups], [.. deciles]);
    }
}

/// <summary>The policies with one number of claims.</summary>
/// <param name="ClaimCount">The number of claims; 10 stands for 10 or more.</param>
/// <param name="Policies">How many policies had it.</param>
/// <param name="ActualSeverity">The mean of their average severities.</param>
/// <param name="StandardError">The error of that mean; null for one policy.</param>
/// <param name="ExpectedSeverity">The mean of your own predictions.</param>
/// <param name="ModelledSeverity">The mean under this model, given the count.</param>
internal sealed record CountGroup(
    int ClaimCount,
    int Policies,
    double ActualSeverity,
    double? StandardError,
    double ExpectedSeverity,
    double ModelledSeverity
);

/// <summary>A tenth of the book, ranked by expected count.</summary>
/// <param name="Decile">1 for the lowest, to 10.</param>
/// <param name="Policies">How many policies it holds.</param>
/// <param name="ExpectedCount">Their mean expected count.</param>
/// <param name="Factor">Their mean factor.</param>
internal sealed record RiskDecile(int Decile, int Policies, double ExpectedCount, double Factor);
