using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.FrequencySeverity;

/// <summary>The columns of a table that has one row for each policy.</summary>
/// <param name="ClaimCount">The number of claims.</param>
/// <param name="AverageSeverity">
/// The average amount of its claims: 0 or empty for a policy with no claim.
/// </param>
/// <param name="ExpectedCount">
/// Your predicted number of claims, allowing for exposure. If a dependence test leaves it out, the
/// table's mean is used.
/// </param>
/// <param name="ExpectedSeverity">
/// Your predicted amount of a claim. If a dependence test leaves it out, the table's mean is used.
/// </param>
internal sealed record ClaimColumns(
    string ClaimCount,
    string AverageSeverity,
    string? ExpectedCount = null,
    string? ExpectedSeverity = null
);

/// <summary>
/// Reads claim counts and severities (average claim amounts) from a dataset. The constructor checks
/// that the columns exist.
/// </summary>
internal sealed class ClaimsTable
{
    private const string CountField = "columns.claimCount";
    private const string SeverityField = "columns.averageSeverity";
    private const string ExpectedCountField = "columns.expectedCount";
    private const string ExpectedSeverityField = "columns.expectedSeverity";

    private readonly StoredTable _table;
    private readonly ClaimColumns _columns;
    private readonly ClaimCounts _countDistribution;

    public ClaimsTable(StoredTable table, ClaimColumns columns, ClaimCounts countDistribution)
    {
        (_table, _columns, _countDistribution) = (table, columns, countDistribution);
        Claimants = table.NonZeroCells(table.Column(columns.ClaimCount, CountField));
        table.RequireColumn(columns.AverageSeverity, SeverityField);
        table.RequireColumn(columns.ExpectedCount, ExpectedCountField);
        table.RequireColumn(columns.ExpectedSeverity, ExpectedSeverityField);
    }

    /// <summary>The number of policies with a claim.</summary>
    public int Claimants { get; }

    public Cost ReadingCost => new(0, 0.5e-6 * _table.Rows);

    public async Task<ClaimsBook> ReadAsync(CancellationToken cancellation)
    {
        var rows = new RowSelection(_table, missing: null, negative: null, cancellation);
        var (counts, severities) = await ReadClaimsAsync(rows, cancellation);
        return new(
            counts,
            severities,
            _columns.ExpectedCount is { } count
                ? await rows.BoundedAsync(count, ExpectedCountField, _countDistribution.Means)
                : null,
            _columns.ExpectedSeverity is { } severity
                ? await rows.BoundedAsync(
                    severity,
                    ExpectedSeverityField,
                    DistributionFamily.Scales
                )
                : null
        );
    }

    private async Task<(double[] Counts, double[] Severities)> ReadClaimsAsync(
        RowSelection rows,
        CancellationToken cancellation
    )
    {
        var counts = await rows.BoundedAsync(
            _columns.ClaimCount,
            CountField,
            new(0, ClaimCounts.MostClaims)
        );
        rows.Refuse(
            rows.RowsWhere(row => !double.IsInteger(counts[row])),
            "fractional-count",
            CountField,
            "A count must be a whole number"
        );

        // The average of no claims has no value, so an empty cell there is as right as 0.
        var severities = await _table.NumbersAsync(
            _columns.AverageSeverity,
            SeverityField,
            cancellation
        );
        rows.Refuse(
            rows.RowsWhere(row =>
                counts[row] > 0 && !DistributionFamily.Scales.Contains(severities[row])
            ),
            "claim-without-severity",
            SeverityField,
            "A policy that claims needs a positive average severity"
        );
        rows.Refuse(
            rows.RowsWhere(row => counts[row] == 0 && Math.Abs(severities[row]) > 0),
            "severity-without-claim",
            SeverityField,
            "A policy with no claim cannot have a severity"
        );
        return (counts, severities);
    }
}
