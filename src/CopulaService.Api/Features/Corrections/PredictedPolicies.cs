using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Corrections;

/// <summary>
/// Each policy's expected count and severity, from a request's list or from its dataset.
/// </summary>
/// <param name="Ids">Null if the policies have none.</param>
internal sealed record PredictedPolicies(double[] Counts, double[] Severities, string?[]? Ids)
{
    private const string CountField = "columns.expectedCount";
    private const string SeverityField = "columns.expectedSeverity";
    private const string IdField = "columns.id";

    /// <summary>How many policies there are, and a way to read them.</summary>
    public static async Task<(
        int Count,
        Func<CancellationToken, Task<PredictedPolicies>> Read
    )> OpenAsync(CorrectionsRequest request, FrequencySeverityModel model, CheckContext check)
    {
        switch (request)
        {
            case { Policies: { } policies, DatasetId: null, Columns: null }:
                var listed = Of(policies, model);
                return (policies.Count, _ => Task.FromResult(listed));
            case { Policies: null, DatasetId: { } id, Columns: { } columns }:
                var table = await check.DatasetAsync(id, "datasetId");
                table.RequireColumn(columns.ExpectedCount, CountField);
                table.RequireColumn(columns.ExpectedSeverity, SeverityField);
                table.RequireColumn(columns.Id, IdField);
                return (table.Rows, cancellation => ReadAsync(table, columns, model, cancellation));
            default:
                throw ProblemException.Malformed(
                    "invalid-batch",
                    null,
                    "Give either policies, or datasetId with columns."
                );
        }
    }

    private static PredictedPolicies Of(
        IReadOnlyList<PolicyPrediction> policies,
        FrequencySeverityModel model
    ) =>
        new(
            [
                .. policies.Select(
                    (policy, i) =>
                        model.ExpectedCounts.Require(
                            policy.ExpectedCount,
                            $"policies[{i}].expectedCount"
                        )
                ),
            ],
            [
                .. policies.Select(
                    (policy, i) =>
                        DistributionFamily.Scales.Require(
                            policy.ExpectedSeverity,
                            $"policies[{i}].expectedSeverity"
                        )
                ),
            ],
            policies.Any(policy => policy.Id is not null)
                ? [.. policies.Select(policy => policy.Id)]
                : null
        );

    private static async Task<PredictedPolicies> ReadAsync(
        StoredTable table,
        CorrectionColumns columns,
        FrequencySeverityModel model,
        CancellationToken cancellation
    )
    {
        var rows = new RowSelection(table, missing: null, negative: null, cancellation);
        return new(
            await rows.BoundedAsync(columns.ExpectedCount, CountField, model.ExpectedCounts),
            await rows.BoundedAsync(
                columns.ExpectedSeverity,
                SeverityField,
                DistributionFamily.Scales
            ),
            columns.Id is null ? null : await table.TextAsync(columns.Id, IdField, cancellation)
        );
    }
}
