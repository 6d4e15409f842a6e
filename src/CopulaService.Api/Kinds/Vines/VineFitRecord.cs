using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>A vine version's <c>fit</c>, as stored.</summary>
/// <param name="Rows">The rows that were used.</param>
internal sealed record VineFitRecord(
    double LogLikelihood,
    int ParameterCount,
    double Bic,
    double Aic,
    int Rows,
    VineSettingsRecord Settings,
    ExposureRecord Exposure
)
{
    /// <summary>
    /// Records that the fit maximised the likelihood of the same model that is priced. Fits by
    /// release 1.0.0 did not, and lack this field.
    /// </summary>
    public string Likelihood { get; } = "priced-model";

    /// <summary>The claims listing that was read. Left out if there was none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DatasetFingerprint? Listing { get; init; }

    /// <summary>Trees that fit clearly better. Only a fit with replicates looks for them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StructureSpec? BetterStructure { get; init; }
}

/// <summary>The request, with its defaults filled in.</summary>
/// <param name="Truncation">
/// The truncation that was asked for. If none was, it is the value that would give the same vine.
/// </param>
/// <param name="Replicates">Left out, with the seed, if there are none.</param>
internal sealed record VineSettingsRecord(
    IReadOnlyList<string> Perils,
    string? Exposure,
    IReadOnlyDictionary<string, PredictionColumns>? Predictions,
    IReadOnlyList<string> Families,
    IReadOnlyList<int> Rotations,
    CellRule Missing,
    CellRule Negative,
    int Truncation,
    Criterion Criterion,
    StructureSpec? Structure,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, RecordedColumns>? Recorded,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyList<string>? Keys,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] ClaimSource? Claims,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, IReadOnlyList<string>>? Severities,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Replicates,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] long? Seed,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Year,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Region
);

/// <param name="Column">Null if each row counted as one unit.</param>
/// <param name="EffectiveRows">
/// The effective sample size that BIC uses: (Σw)²/Σw², where w is a row's exposure.
/// </param>
internal sealed record ExposureRecord(
    string? Column,
    double Total,
    double Min,
    double Max,
    double EffectiveRows
);

/// <summary>What diagnostics and the report need from a fit, stored beside the version.</summary>
internal sealed record VineEvidence(
    IReadOnlyList<double?> EdgeLogLikelihoods,
    IReadOnlyDictionary<string, MarginalEvidence> Marginals,
    JointClaims? JointClaims = null,
    IReadOnlyList<ModelCheck>? Checks = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, RecordedEvidence>? Recorded = null
)
{
    public static string JsonOf(FittedModel fitted) =>
        JsonSerializer.Serialize(
            new VineEvidence(
                [.. fitted.Vine.EdgeLogLikelihoods],
                fitted.Marginals,
                fitted.JointClaims,
                fitted.Checks,
                fitted.Recorded
            ),
            ApiJson.Options
        );
}
