using System.IO.Compression;
using System.Text.Json.Nodes;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

/// <summary>Sends files, and reads back what was stored.</summary>
internal static class Uploads
{
    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(ReferenceFiles.PathOf(Path.Combine("Uploads", name)));

    public static byte[] Gzip(byte[] content, CompressionLevel level = CompressionLevel.Optimal)
    {
        var file = new MemoryStream();
        using (var gzip = new GZipStream(file, level))
        {
            gzip.Write(content);
        }

        return file.ToArray();
    }

    public static Task<Reply> Upload(this Service service, byte[] file, string query = "") =>
        service.Post($"/v1/datasets{query}", new ByteArrayContent(file));

    /// <summary>The table that a successful request stored.</summary>
    public static async Task<StoredTable> Table(this Service service, Task<Reply> request) =>
        await service
            .Resolve<DatasetStore>()
            .OpenAsync((await request.Json(201)).Text("id"), "datasetId");

    public static Task<StoredTable> Table(this Service service, string text, string query = "") =>
        service.Table(service.Upload(text, query));

    public static async Task<List<double>> Numbers(this StoredTable table, string column) =>
        [.. await table.NumbersAsync(column, "perils")];

    public static async Task<List<string?>> Texts(this StoredTable table, string column) =>
        [.. await table.TextAsync(column, "id")];

    public static string WarningCodes(this StoredTable table) =>
        string.Join(' ', table.Dataset.Warnings.Select(warning => warning.Code));

    public static string WarningCodes(this JsonNode result) =>
        string.Join(' ', result.Items("warnings").Select(item => item.Text("code")));
}
