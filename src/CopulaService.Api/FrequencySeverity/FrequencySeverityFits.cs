using System.Text.Json;
using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.FrequencySeverity;

/// <summary>Tests and fits the dependence of severity on frequency in stored datasets.</summary>
internal sealed class FrequencySeverityFits(DatasetStore datasets, HeavyWork heavyWork, Limits limits)
{
    public async Task<DependenceTest> TestAsync(DependenceTestRequest request, CancellationToken cancellation) =>
        (await RunAsync(request, (_, _, test, _) => test, cancellation)).Result;

    public async Task<NewVersion> FitAsync(FrequencySeverityFitRequest request, CancellationToken cancellation)
    {
        NewVersion.CheckLabels(request.Model, request.Description, request.DataVintage);
        _ = request.Columns.ExpectedCount ?? throw ProblemException.Missing("columns.expectedCount");
        _ = request.Columns.ExpectedSeverity ?? throw ProblemException.Missing("columns.expectedSeverity");
        var method = request.Method == FrequencySeverityFitRequest.Auto ? null : Method.Find(request.Method);
        var (fit, table) = await RunAsync(
            new(
                request.DatasetId, request.Columns, request.Frequency,
                request.Severity, request.Kernel, request.Permutations, request.Seed),
            (book, margins, test, work) => FrequencySeverityFit.Of(book, margins, method, test, work),
            cancellation);
        var summary = JsonSerializer.SerializeToNode(fit.Summary, ApiJson.Options)!;
        summary["settings"] = JsonSerializer.SerializeToNode(
            new { request.Columns, request.Method, request.Permutations }, ApiJson.Options);
        return new(request.Model, ModelDocument.FrequencySeverityKind, ModelDocument.Of(fit.Model).ToJson())
        {
            Fit = summary.ToJsonString(ApiJson.Options),
            Evidence = JsonSerializer.Serialize(fit.Evidence, ApiJson.Options),
            Warnings = [.. table.Dataset.Warnings, .. fit.Warnings],
            Dataset = table.Fingerprint,
            Description = request.Description,
            DataVintage = request.DataVintage,
        };
    }

    /// <summary>The likelihood of a dataset under a stored model, with nothing refitted.</summary>
    public async Task<FitScore> ScoreAsync(
        FrequencySeverityModel model, string datasetId, ClaimColumns columns, CancellationToken cancellation)
    {
        var table = await datasets.OpenAsync(datasetId, "datasetId", cancellation);
        var book = await ReadBookAsync(table, columns, model.Margins.Counts, cancellation);
        return await heavyWork.RunAsync(_ => book.Score(model, book.SharedLogLikelihood(model.Margins.Counts)), cancellation);
    }

    private static async Task<ClaimsBook> ReadBookAsync(
        StoredTable table, ClaimColumns columns, ClaimCounts law, CancellationToken cancellation)
    {
        var rows = new RowSelection(table, missing: null, negative: null, cancellation);
        var (counts, severities) = await ReadClaimsAsync(table, rows, columns, cancellation);
        return new(
            counts,
            severities,
            columns.ExpectedCount is { } count ? await rows.BoundedAsync(count, "columns.expectedCount", law.Means) : null,
            columns.ExpectedSeverity is { } severity
                ? await rows.BoundedAsync(severity, "columns.expectedSeverity", DistributionFamily.Scales)
                : null);
    }

    private static async Task<(double[] Counts, double[] Severities)> ReadClaimsAsync(
        StoredTable table, RowSelection rows, ClaimColumns columns, CancellationToken cancellation)
    {
        const string countField = "columns.claimCount", severityField = "columns.averageSeverity";
        var counts = await rows.BoundedAsync(columns.ClaimCount, countField, new(0, ClaimCounts.MostClaims));
        rows.Refuse(
            rows.RowsWhere(row => !double.IsInteger(counts[row])), "fractional-count", countField, "A count must be a whole number");

        // The average of no claims has no value, so an empty cell there is as right as 0.
        var severities = await table.NumbersAsync(columns.AverageSeverity, severityField, cancellation);
        rows.Refuse(
            rows.RowsWhere(row => counts[row] > 0 && !DistributionFamily.Scales.Contains(severities[row])),
            "claim-without-severity",
            severityField,
            "A policy that claims needs a positive average severity");
        rows.Refuse(
            rows.RowsWhere(row => counts[row] == 0 && Math.Abs(severities[row]) > 0),
            "severity-without-claim",
            severityField,
            "A policy with no claim cannot have a severity");
        return (counts, severities);
    }

    private async Task<(T Result, StoredTable Table)> RunAsync<T>(
        DependenceTestRequest request, Func<ClaimsBook, Margins, DependenceTest, Work, T> finish, CancellationToken cancellation)
    {
        var law = request.Frequency.ToCounts();
        Limits.Require(request.Permutations, "permutations", "permutations", limits.Replicates, nameof(limits.Replicates));
        var table = await datasets.OpenAsync(request.DatasetId, "datasetId", cancellation);
        var book = await ReadBookAsync(table, request.Columns, law, cancellation);

        // A permutation shuffles, sorts and counts the policies that claim.
        heavyWork.RequireQuick(5e-8 * request.Permutations * book.Claims.Length);
        var result = await heavyWork.RunAsync(
            work =>
            {
                var margins = book.Margins(law, request.Severity.Family, request.Kernel ?? new());
                var test = DependenceTest.Of(book, margins, request.Permutations, request.Seed, work.Part(0, 0.5));
                return finish(book, margins, test, work.Part(0.5, 1));
            },
            cancellation);
        return (result, table);
    }
}
