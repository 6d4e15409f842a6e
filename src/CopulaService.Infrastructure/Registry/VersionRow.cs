using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Infrastructure.Registry;

/// <summary>A row of the versions table.</summary>
internal sealed record VersionRow
{
    public const string SummaryColumns = """
        model, version, kind, hash, created_at, created_by, engine_version, description,
        data_vintage, dataset_id, dataset_sha256, dataset_rows, warnings, fit
        """;

    public static readonly string ThisEngine = typeof(NewVersion)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion;

    public required string Model { get; init; }

    public int Version { get; init; }

    public required string Kind { get; init; }

    public required string Hash { get; init; }

    public DateTime CreatedAt { get; init; }

    public required string CreatedBy { get; init; }

    public required string EngineVersion { get; init; }

    public string? Description { get; init; }

    public string? DataVintage { get; init; }

    public string? DatasetId { get; init; }

    public string? DatasetSha256 { get; init; }

    public int? DatasetRows { get; init; }

    public required string Warnings { get; init; }

    public string? Fit { get; init; }

    public string? Document { get; init; }

    public string? Evidence { get; init; }

    public string? ReplicatesHash { get; init; }

    /// <summary>Set only on a row that is about to be stored.</summary>
    public byte[]? Replicates { get; init; }

    public static string HashOf(byte[] replicates) =>
        Convert.ToHexStringLower(SHA256.HashData(replicates));

    /// <summary>
    /// The row of a new version, still without the number and time that its transaction gives it.
    /// </summary>
    public static VersionRow From(NewVersion version, string author)
    {
        NewVersion.CheckLabels(version.Model, version.Description, version.DataVintage);
        var document = ProblemException.Within("document", () =>
            CanonicalJson.Of(version.Document)
        );
        return new VersionRow
        {
            Model = version.Model,
            Kind = version.Kind,
            Hash = CanonicalJson.Sha256(document),
            CreatedBy = author,
            EngineVersion = ThisEngine,
            Description = version.Description,
            DataVintage = version.DataVintage,
            DatasetId = version.Dataset?.Id,
            DatasetSha256 = version.Dataset?.Sha256,
            DatasetRows = version.Dataset?.Rows,
            Warnings = JsonSerializer.Serialize(version.Warnings, JsonSerializerOptions.Web),
            Fit = version.Fit,
            Document = document,
            Evidence = version.Evidence,
            Replicates = version.Replicates,
            ReplicatesHash = version.Replicates is null ? null : HashOf(version.Replicates),
        };
    }

    /// <summary>
    /// A hash of the columns that the document's hash does not cover. The list and its order are
    /// part of the stored format.
    /// </summary>
    public string RecordHash() =>
        CanonicalJson.Sha256(
            CanonicalJson.Of(
                JsonSerializer.Serialize<object?[]>([
                    Kind,
                    CreatedAt,
                    CreatedBy,
                    EngineVersion,
                    Description,
                    DataVintage,
                    DatasetId,
                    DatasetSha256,
                    DatasetRows,
                    Warnings,
                    Fit,
                    Evidence,
                    .. ReplicatesHash is null ? [] : new[] { ReplicatesHash },
                ])
            )
        );

    public VersionSummary ToSummary(IReadOnlyDictionary<string, int> aliases) =>
        new()
        {
            Model = Model,
            Version = Version,
            Kind = Kind,
            Hash = Hash,
            CreatedAt = CreatedAt,
            CreatedBy = CreatedBy,
            EngineVersion = EngineVersion,
            Description = Description,
            DataVintage = DataVintage,
            Aliases =
            [
                .. aliases.Where(alias => alias.Value == Version).Select(alias => alias.Key),
            ],
            Dataset = DatasetId is null
                ? null
                : new DatasetFingerprint(DatasetId, DatasetSha256!, DatasetRows!.Value),
            Fit = Fit,
            Warnings = JsonSerializer.Deserialize<Warning[]>(Warnings, JsonSerializerOptions.Web)!,
        };

    public ModelVersion ToVersion(IReadOnlyDictionary<string, int> aliases)
    {
        // jsonb reorders keys and respells numbers, so the text that was hashed has to be made
        // again.
        var document = CanonicalJson.Of(Document!);
        return CanonicalJson.Sha256(document) == Hash
            ? new ModelVersion(ToSummary(aliases), document, Evidence)
            {
                ReplicatesHash = ReplicatesHash,
            }
            : throw new ProblemException(
                ProblemKind.Conflict,
                "version-corrupt",
                null,
                $"The stored document of '{Model}' version {Version} no longer has its hash. "
                    + "Restore the database from a backup."
            );
    }
}
