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

    public static byte[] Zip(params (string Name, byte[] Content)[] entries) =>
        Zip(CompressionLevel.Optimal, entries);

    public static byte[] Zip(CompressionLevel level, params (string Name, byte[] Content)[] entries)
    {
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return file.ToArray();
    }

    /// <summary>A workbook with each of its parts edited.</summary>
    public static byte[] Repacked(
        CompressionLevel level,
        Func<string, string> edit,
        string name = "plain.xlsx"
    )
    {
        var file = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(Fixture(name))))
        using (var copy = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var entry in source.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                using var writer = new StreamWriter(copy.CreateEntry(entry.FullName, level).Open());
                writer.Write(edit(reader.ReadToEnd()));
            }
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
