using CopulaService.Api.Platform.Http;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Versions;

/// <summary>The version that a result came from.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Version">The version's number, whatever alias was asked for.</param>
/// <param name="Hash">The SHA-256 of its document.</param>
internal sealed record ModelUsed(string Name, int Version, string Hash)
{
    public static ModelUsed Of(ModelVersion version) =>
        new(version.Model, version.Version, version.Hash);

    /// <summary>The version in words, for a report.</summary>
    public string Describe() => $"{Name}, version {Version}, SHA-256 {Hash}";

    /// <summary>
    /// The response headers by which a CSV table names its version and its warnings' codes.
    /// </summary>
    public (string Name, string Value)[] Headers(IEnumerable<Warning> warnings) =>
        [
            ("Model-Name", Name),
            ("Model-Version", $"{Version}"),
            ("Model-Hash", Hash),
            CsvTable.WarningCodes(warnings),
        ];
}
