using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Backtests;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Backtests;

/// <summary>What a back-test stores beside its version, dataset and verdict.</summary>
internal sealed record BacktestRecord(
    int Rows,
    BacktestRequest Settings,
    DatasetFingerprint? Listing,
    IReadOnlyList<BacktestCheck> Checks,
    IReadOnlyList<Warning> Warnings
)
{
    public string ToJson() => JsonSerializer.Serialize(this, ApiJson.Options);
}

/// <summary>A stored comparison of a version with new data.</summary>
/// <param name="Id">Identifies it among the model's back-tests.</param>
/// <param name="Model">The version that was tested.</param>
/// <param name="Dataset">The data that it was tested on.</param>
/// <param name="Verdict">drifted if any check failed, and otherwise consistent.</param>
/// <param name="CreatedAt">When it was stored.</param>
/// <param name="CreatedBy">Who ran it.</param>
/// <param name="EngineVersion">The release that ran it.</param>
/// <param name="Rows">The rows that were used.</param>
/// <param name="Settings">The request, with its defaults filled in.</param>
/// <param name="Listing">The claims listing that was read. Left out if there was none.</param>
/// <param name="Checks">Every check, by kind and then by peril.</param>
/// <param name="Warnings">What to know before relying on the verdict.</param>
internal sealed record BacktestResponse(
    string Id,
    ModelUsed Model,
    DatasetFingerprint Dataset,
    Verdict Verdict,
    DateTime CreatedAt,
    string CreatedBy,
    string EngineVersion,
    int Rows,
    BacktestRequest Settings,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        DatasetFingerprint? Listing,
    IReadOnlyList<BacktestCheck> Checks,
    IReadOnlyList<Warning> Warnings
)
{
    public static BacktestResponse From(StoredBacktest stored)
    {
        var content = stored.Content;
        var record = JsonSerializer.Deserialize<BacktestRecord>(content.Record, ApiJson.Options)!;
        return new(
            $"{stored.Id}",
            new(content.Model, content.Version, content.VersionHash),
            content.Dataset,
            content.Verdict,
            stored.CreatedAt,
            stored.CreatedBy,
            stored.EngineVersion,
            record.Rows,
            record.Settings,
            record.Listing,
            record.Checks,
            record.Warnings
        );
    }

    public string Url() => $"/v1/models/{Model.Name}/versions/{Model.Version}/backtests/{Id}";

    /// <summary>The checks that failed, with the least likely first.</summary>
    public BacktestCheck[] Failures() =>
        [.. Checks.Where(check => !check.Passed).OrderBy(check => check.PValue)];
}

/// <summary>A back-test as lists show it, without the checks that passed.</summary>
/// <param name="Id">Identifies it among the model's back-tests.</param>
/// <param name="Model">The version that was tested.</param>
/// <param name="Dataset">The data that it was tested on.</param>
/// <param name="Verdict">drifted if any check failed, and otherwise consistent.</param>
/// <param name="CreatedAt">When it was stored.</param>
/// <param name="CreatedBy">Who ran it.</param>
/// <param name="FailedChecks">The checks that failed, with the least likely first.</param>
/// <param name="Warnings">What to know before relying on the verdict.</param>
internal sealed record BacktestSummary(
    string Id,
    ModelUsed Model,
    DatasetFingerprint Dataset,
    Verdict Verdict,
    DateTime CreatedAt,
    string CreatedBy,
    IReadOnlyList<BacktestCheck> FailedChecks,
    IReadOnlyList<Warning> Warnings
)
{
    public static BacktestSummary From(StoredBacktest stored)
    {
        var whole = BacktestResponse.From(stored);
        return new(
            whole.Id,
            whole.Model,
            whole.Dataset,
            whole.Verdict,
            whole.CreatedAt,
            whole.CreatedBy,
            whole.Failures(),
            whole.Warnings
        );
    }
}

/// <summary>A version that is in use, and how its latest back-test came out.</summary>
/// <param name="Model">The version.</param>
/// <param name="Kind">Its model's kind. Only a vine can be back-tested.</param>
/// <param name="Aliases">The aliases that point at it.</param>
/// <param name="Verdict">That of its latest back-test; null if it has had none.</param>
/// <param name="Backtest">That back-test; null if it has had none.</param>
internal sealed record LatestVerdict(
    ModelUsed Model,
    string Kind,
    IReadOnlyList<string> Aliases,
    Verdict? Verdict,
    BacktestSummary? Backtest
)
{
    public static LatestVerdict From(AliasedVersion version) =>
        new(
            new(version.Model, version.Version, version.Hash),
            version.Kind,
            version.Aliases,
            version.Latest?.Content.Verdict,
            version.Latest is null ? null : BacktestSummary.From(version.Latest)
        );
}
