using System.IO.Compression;
using System.Text;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class PackedFileTests(Service service) : IClassFixture<Service>
{
    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public async Task Gzip_that_is_cut_short_anywhere_is_refused(CompressionLevel level)
    {
        var file = Uploads.Gzip("flood,fire\n1500,0\n0,700\n1500,700\n0,0\n"u8.ToArray(), level);
        for (var length = 2; length < file.Length; length++)
        {
            await service.Upload(file[..length]).Problem(422, "corrupt-file");
        }
    }

    [Theory]
    [InlineData("plain.xlsx")]
    [InlineData("double.parquet")]
    public async Task A_file_that_is_cut_short_is_refused(string name)
    {
        var file = Uploads.Fixture(name);
        foreach (var length in (int[])[8, file.Length / 2, file.Length - 1])
        {
            await service.Upload(file[..length]).Problem(422, "corrupt-file");
        }
    }

    [Fact]
    public async Task A_changed_digit_fails_the_checksum()
    {
        var gzip = Uploads.Gzip(Uploads.Fixture("losses.csv"), CompressionLevel.NoCompression);
        var workbook = Repacked(CompressionLevel.NoCompression, xml => xml);
        foreach (var file in (byte[][])[gzip, workbook])
        {
            await service.Upload(file).Json(201);
            file[file.AsSpan().IndexOf("0.25"u8)]++;
            await service.Upload(file).Problem(422, "corrupt-file");
        }
    }

    [Theory]
    [InlineData("plain.xlsx")]
    [InlineData("decimal.parquet")]
    [InlineData("cells.parquet")]
    public async Task Damage_at_random_is_never_the_service_s_error(string name)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var file = Uploads.Fixture(name);
            file[random.Next(file.Length)] ^= (byte)(1 << random.Next(8));
            Assert.Contains((await service.Upload(file)).Status, (int[])[201, 413, 422]);
        }
    }

    [Fact]
    public async Task A_workbook_whose_cells_would_be_misplaced_is_refused()
    {
        var file = Repacked(CompressionLevel.Fastest, xml =>
            xml.Replace("<c r=\"D3\"", "<c", StringComparison.Ordinal)
        );
        await service.Upload(file).Problem(422, "unsupported-format", null, "cell addresses");
    }

    [Fact]
    public async Task Limits_apply_to_what_a_file_unpacks_to()
    {
        using var small = new Service(("Limits:UploadBytes", "100000"));
        var padding = new string(' ', 200_000);
        byte[][] files =
        [
            Uploads.Gzip(Encoding.UTF8.GetBytes($"a\n1{padding}\n")),
            Repacked(CompressionLevel.Optimal, xml => xml + padding),
            Uploads.Fixture("repeated.xlsx"),
            Uploads.Fixture("zeros.parquet"),
        ];
        foreach (var file in files)
        {
            await small
                .Upload(file)
                .Problem(413, "body-too-large", null, "unpacks", "Limits__UploadBytes");
        }
    }

    [Fact]
    public async Task What_must_be_held_whole_has_a_limit_of_its_own()
    {
        using var small = new Service(("Limits:UploadBufferBytes", "1000"), ("Limits:Rows", "200"));
        await small
            .Upload(Uploads.Fixture("plain.xlsx"))
            .Problem(413, "part-too-large", null, "Limits__UploadBufferBytes");
        await small
            .Upload(Uploads.Fixture("double.parquet"))
            .Problem(413, "part-too-large", null, "row groups");
        await small
            .Upload(Uploads.Fixture("groups.parquet"))
            .Problem(413, "too-many-rows", null, "Limits__Rows");
    }

    /// <summary>The plain workbook with each of its parts edited.</summary>
    private static byte[] Repacked(CompressionLevel level, Func<string, string> edit)
    {
        var file = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(Uploads.Fixture("plain.xlsx"))))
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
}
