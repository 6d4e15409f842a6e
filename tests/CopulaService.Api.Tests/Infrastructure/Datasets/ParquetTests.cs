using ParquetSharp;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class ParquetTests(Service service) : IClassFixture<Service>
{
    [Fact]
    public async Task Values_beyond_the_runtime_s_types_are_kept_and_bytes_are_left_out()
    {
        var file = Write(
            [
                new Column<byte[]>("bytes"),
                new Column<Half>("half"),
                new Column<ulong>("unsigned"),
                new Column<DateTime>("moment", LogicalType.Timestamp(true, TimeUnit.Millis)),
                new Column<decimal>("amount", LogicalType.Decimal(precision: 29, scale: 3)),
                new Column<bool?>("flag"),
            ],
            group =>
            {
                Add<byte[]>(
                    group,
                    [
                        [65],
                        [0, 255],
                    ]
                );
                Add(group, [(Half)1.5, (Half)(-0.25)]);
                Add(group, [ulong.MaxValue, 0UL]);
                ((ColumnWriter<long>)group.NextColumn()).WriteBatch([253_402_300_800_000, -1]);
                Add(group, [-0.05m, 1234.5m]);
                Add<bool?>(group, [null, true]);
            }
        );

        var table = await service.Table(service.Upload(file));

        Assert.Equal([1.5, -0.25], await table.Numbers("half"));
        Assert.Equal(["18446744073709551615", "0"], await table.Texts("unsigned"));
        Assert.Equal(["10000-01-01", "1969-12-31T23:59:59.999"], await table.Texts("moment"));
        Assert.Equal([-0.05, 1234.5], await table.Numbers("amount"));
        Assert.Equal([null, "true"], await table.Texts("flag"));
        Assert.Contains(
            "'bytes' holds bytes",
            Assert.Single(table.Dataset.Warnings).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_changed_value_fails_its_page_s_checksum()
    {
        var file = Write([new Column<double>("loss")], group => Add(group, [1.0, 1234.5678, 9e9]));
        await service.Upload(file).Json(201);
        file[file.AsSpan().IndexOf(BitConverter.GetBytes(1234.5678))]++;
        await service.Upload(file).Problem(422, "corrupt-file", null, "checksum");
    }

    [SkippableTheory]
    [InlineData("datapage_v2.snappy", 5)]
    [InlineData("datapage_v2_empty_datapage.snappy", 1)]
    [InlineData("rle_boolean_encoding", 68)]
    [InlineData("hadoop_lz4_compressed", 4)]
    [InlineData("dict-page-offset-zero", 39)]
    [InlineData("float16_nonzeros_and_nans", 8)]
    [InlineData("int96_from_spark", 6)]
    [InlineData("geography-points", 500)]
    public async Task What_other_writers_wrote_is_read(string name, int rows)
    {
        var folder = Environment.GetEnvironmentVariable("COPULA_TEST_PARQUET");
        Skip.IfNot(
            Directory.Exists(folder),
            "Set COPULA_TEST_PARQUET to Apache's parquet-testing."
        );
        var path = Directory.GetFiles(folder, $"{name}.parquet", SearchOption.AllDirectories)[0];
        var dataset = await service.Upload(await File.ReadAllBytesAsync(path)).Json(201);
        Assert.Equal(rows, dataset.Number("rows"));
    }

    private static void Add<T>(RowGroupWriter group, T[] values)
    {
        using var column = group.NextColumn().LogicalWriter<T>();
        column.WriteBatch(values);
    }

    private static byte[] Write(Column[] columns, Action<RowGroupWriter> fill)
    {
        var file = new MemoryStream();
        using var builder = new WriterPropertiesBuilder();
        using var settings = builder
            .Compression(Compression.Uncompressed)
            .DataPageVersion(ParquetDataPageVersion.V2)
            .EnablePageChecksum()
            .Build();
        using (var writer = new ParquetFileWriter(file, columns, null, settings, leaveOpen: true))
        {
            fill(writer.AppendRowGroup());
            writer.Close();
        }

        return file.ToArray();
    }
}
