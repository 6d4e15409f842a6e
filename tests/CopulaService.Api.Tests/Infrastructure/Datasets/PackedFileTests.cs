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
    [InlineData("excel-97.xls")]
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
        var workbook = Uploads.Repacked(CompressionLevel.NoCompression, xml => xml);
        foreach (
            var file in (byte[][])
                [
                    gzip,
                    workbook,
                    Uploads.Zip(
                        CompressionLevel.NoCompression,
                        ("a.csv", Uploads.Fixture("losses.csv"))
                    ),
                ]
        )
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
    [InlineData("excel-97.xls")]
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
    public async Task A_cell_without_an_address_follows_the_one_before()
    {
        var file = Uploads.Repacked(CompressionLevel.Fastest, xml =>
            xml.Replace("<c r=\"D3\"", "<c", StringComparison.Ordinal)
        );
        var table = await service.Table(service.Upload(file));
        Assert.Equal(
            ReferenceFiles.Rows("Uploads/losses.csv").Select(row => row["fire"]),
            await table.Numbers("fire")
        );
    }

    [Fact]
    public async Task Limits_apply_to_what_a_file_unpacks_to()
    {
        using var small = new Service(("Limits:UploadBytes", "100000"));
        var padding = new string(' ', 200_000);
        byte[][] files =
        [
            Uploads.Gzip(Encoding.UTF8.GetBytes($"a\n1{padding}\n")),
            Uploads.Repacked(CompressionLevel.Optimal, xml => xml + padding),
            Uploads.Zip(("a.csv", Encoding.UTF8.GetBytes($"a\n1{padding}\n"))),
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
            .Upload(Uploads.Fixture("excel-97.xls"))
            .Problem(413, "part-too-large", null, "xls");
        await small
            .Upload(
                Uploads.Zip([
                    .. Enumerable.Range(0, 50).Select(file => ($"{file}.csv", "a"u8.ToArray())),
                ])
            )
            .Problem(413, "part-too-large", null, "list of files");
        await small
            .Upload(Uploads.Fixture("double.parquet"))
            .Problem(413, "part-too-large", null, "row groups");
        await small
            .Upload(Uploads.Fixture("groups.parquet"))
            .Problem(413, "too-many-rows", null, "Limits__Rows");
    }

    [Fact]
    public async Task A_zip_that_understates_its_size_is_cut_off_and_refused()
    {
        var file = Uploads.Zip(
            (
                "a.csv",
                Encoding.UTF8.GetBytes("a\n" + string.Concat(Enumerable.Repeat("1\n", 500_000)))
            )
        );
        BitConverter.GetBytes(100).CopyTo(file, file.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        BitConverter.GetBytes(100).CopyTo(file, 22);
        await service.Upload(file).Problem(422, "corrupt-file");
    }

    [Theory]
    [InlineData("losses.csv", "csv")]
    [InlineData("plain.xlsx", "xlsx")]
    [InlineData("double.parquet", "parquet")]
    public async Task A_zip_of_one_table_is_read_whatever_the_system_added(
        string name,
        string format
    )
    {
        var file = Uploads.Zip(
            ("data/", []),
            ($"data/{name}", Uploads.Fixture(name)),
            ($"__MACOSX/._{name}", [0, 5])
        );
        var dataset = await service.Upload(file).Json(201);
        Assert.Equal(
            (120, format, "zip"),
            (dataset.Number("rows"), dataset.Text("read.format"), dataset.Text("read.compression"))
        );
    }

    [Theory]
    [InlineData("b.csv", "2 files, with 'a.csv', 'b.csv'")]
    [InlineData("content.xml", "OpenDocument")]
    [InlineData("xl/workbook.bin", "xlsb")]
    public Task Any_other_zip_is_refused_by_what_it_holds(string second, string cause) =>
        service
            .Upload(Uploads.Zip(("a.csv", "a\n1"u8.ToArray()), (second, [1])))
            .Problem(422, "unsupported-format", null, cause);
}
