using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Models;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.FrequencySeverity;

internal static class CorrectionRoutes
{
    // So few are a rating call, which must not queue behind fits.
    private const int FewPolicies = 256;

    public static void MapCorrections(this IEndpointRouteBuilder routes) => routes
        .MapPost("/v1/models/{name}/versions/{ref}/corrections", CorrectAsync).WithName("CorrectPremiums")
        .WithTags("Pricing")
        .WithSummary("Correct each policy's premium for the dependence of severity on frequency")
        .WithParameter("name", "The name of a frequency-severity model.", "motor")
        .WithExample(
            """{"policies": [{"expectedCount": 0.07, "expectedSeverity": 2000}, {"expectedCount": 0.4, "expectedSeverity": 2600}]}""",
            "list")
        .WithExample(
            """
            {"datasetId": "demo-motor-quotes", "columns": {"expectedCount": "expected_count", "expectedSeverity": "expected_severity"}}
            """,
            "dataset")
        .WithCsv<CorrectionsResponse>()
        .WithJobs();

    private static async Task<IResult> CorrectAsync(
        string name, string @ref, CorrectionsRequest request, HttpContext http,
        PreparedModels models, DatasetStore datasets, HeavyWork heavyWork, Limits limits)
    {
        var (version, model) = await models.GetFrequencySeverityAsync(name, @ref, http.RequestAborted);
        var (counts, severities, ids) = request switch
        {
            { Policies: { } policies, DatasetId: null, Columns: null } => Read(policies, model),
            { Policies: null, DatasetId: { } id, Columns: { } columns } =>
                await ReadAsync(await datasets.OpenAsync(id, "datasetId", http.RequestAborted), columns, model, http.RequestAborted),
            _ => throw ProblemException.Malformed("invalid-batch", null, "Give either policies, or datasetId with columns."),
        };
        limits.RequireBatch(counts.Length, request.Policies is null ? "datasetId" : "policies");
        var factors = counts.Length <= FewPolicies
            ? Array.ConvertAll(counts, model.Factor)
            : await heavyWork.RunAsync(work => model.Factors(counts, work), http.RequestAborted);
        if (Array.FindIndex(factors, factor => !Bounds.Positive.Contains(factor)) is >= 0 and var faulty)
        {
            throw ProblemException.Impossible(
                "out-of-range", null, $"This model gives no usable factor at an expected count of {counts[faulty]}.");
        }

        var (used, warnings) = (PreparedModels.Used(version), version.PriceWarningsAfter([.. model.Warnings(counts)]));
        var items = factors.Select(
            (factor, i) => new Correction(ids?[i], factor, counts[i] * severities[i], factor * counts[i] * severities[i]));
        var skipped = ids is null ? 1 : 0;
        return CsvTable.IsWanted(http.Request)
            ? new CsvTable(
                ((string[])["id", "factor", "independentPremium", "premium"]).Skip(skipped),
                items.Select(item => new object?[] { item.Id, item.Factor, item.IndependentPremium, item.Premium }.Skip(skipped)))
            { Headers = used.Headers(warnings) }
            : TypedResults.Ok(new CorrectionsResponse(used, warnings, items));
    }

    private static (double[], double[], string?[]?) Read(IReadOnlyList<PolicyPrediction> policies, FrequencySeverityModel model) => (
        [.. policies.Select((policy, i) => model.ExpectedCounts.Require(policy.ExpectedCount, $"policies[{i}].expectedCount"))],
        [.. policies.Select(
            (policy, i) => DistributionFamily.Scales.Require(policy.ExpectedSeverity, $"policies[{i}].expectedSeverity"))],
        policies.Any(policy => policy.Id is not null) ? [.. policies.Select(policy => policy.Id)] : null);

    private static async Task<(double[], double[], string?[]?)> ReadAsync(
        StoredTable table, CorrectionColumns columns, FrequencySeverityModel model, CancellationToken cancellation)
    {
        var rows = new RowSelection(table, missing: null, negative: null, cancellation);
        return (
            await rows.BoundedAsync(columns.ExpectedCount, "columns.expectedCount", model.ExpectedCounts),
            await rows.BoundedAsync(columns.ExpectedSeverity, "columns.expectedSeverity", DistributionFamily.Scales),
            columns.Id is null ? null : await table.TextAsync(columns.Id, "columns.id", cancellation));
    }
}
