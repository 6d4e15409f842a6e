using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Versions;

/// <summary>A version of a model. Only its aliases and reviews ever change.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Version">Its number, counting from 1.</param>
/// <param name="Kind">The kind of model, such as vine.</param>
/// <param name="Hash">The SHA-256 of the document as RFC 8785 canonical JSON.</param>
/// <param name="CreatedAt">When it was stored.</param>
/// <param name="CreatedBy">Who stored it.</param>
/// <param name="EngineVersion">The build of the service that made it.</param>
/// <param name="Description">The author's description.</param>
/// <param name="DataVintage">The author's label for the data's period, such as 2026-Q3.</param>
/// <param name="Aliases">The aliases that point at it now.</param>
/// <param name="Reviews">Its approvals and rejections, oldest first.</param>
/// <param name="Dataset">The data that it was fitted to; null if it was imported.</param>
/// <param name="Fit">The fit's statistics and settings; null if it was imported.</param>
/// <param name="Document">The model itself. Lists leave it out.</param>
/// <param name="Warnings">What to know before relying on it.</param>
internal sealed record VersionResponse(
    string Model,
    int Version,
    string Kind,
    string Hash,
    DateTime CreatedAt,
    string CreatedBy,
    string EngineVersion,
    string? Description,
    string? DataVintage,
    IReadOnlyList<string> Aliases,
    IReadOnlyList<Review> Reviews,
    DatasetFingerprint? Dataset,
    JsonElement? Fit,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] JsonElement? Document,
    IReadOnlyList<Warning> Warnings
)
{
    public string Url() => $"/v1/models/{Model}/versions/{Version}";

    public static VersionResponse From(VersionSummary version) =>
        new(
            version.Model,
            version.Version,
            version.Kind,
            version.Hash,
            version.CreatedAt,
            version.CreatedBy,
            version.EngineVersion,
            version.Description,
            version.DataVintage,
            version.Aliases,
            version.Reviews,
            version.Dataset,
            version.Fit is null ? null : JsonElement.Parse(version.Fit),
            version is ModelVersion whole ? JsonElement.Parse(whole.Document) : null,
            version.Warnings
        );
}
