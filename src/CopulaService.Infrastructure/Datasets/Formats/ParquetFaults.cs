using CopulaService.Domain;
using ParquetSharp;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// Tells a damaged Parquet file from a valid one that the library cannot read. The library has one
/// type of error, so only its words can say which.
/// </summary>
internal static class ParquetFaults
{
    private static readonly string[] SignsOfFeature =
    [
        "not yet implemented",
        "not implemented",
        "not supported",
        "unsupported",
        "not built",
    ];

    public static string? MissingFeature(ParquetException error) =>
        Has(error, "encrypt") || Has(error, "decrypt") ? "encryption"
        : Array.Exists(SignsOfFeature, sign => Has(error, sign))
            ? error.Message.Split("message: ")[^1].Trim('\'', ')', '.', ' ')
        : null;

    public static ProblemException Refusal(ParquetException error) =>
        Has(error, "CRC")
            ? ProblemException.Impossible(
                "corrupt-file",
                null,
                "A page of the parquet file fails its checksum. Save and send it again."
            )
        : MissingFeature(error) is { } feature
            ? FileFormats.Unsupported(
                $"Parquet with a feature that cannot be read ({feature})",
                "Write it again with default settings, or as CSV."
            )
        : Damage.Found(ParquetFile.Format);

    private static bool Has(ParquetException error, string words) =>
        error.Message.Contains(words, StringComparison.OrdinalIgnoreCase);
}
