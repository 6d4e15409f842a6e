using System.Globalization;
using System.Text;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Reading;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Tests.Infrastructure.Registry;

public abstract partial class RegistryContract
{
    private DatasetStore Datasets => new(Database);

    [SkippableFact]
    public async Task Another_instance_reads_back_every_bit_of_a_dataset_of_many_chunks()
    {
        var random = new Random(1);
        var losses = Enumerable
            .Range(0, 40_000)
            .Select(row => row % 7 == 0 ? double.NaN : Math.Exp(40 * random.NextDouble()))
            .ToArray();
        var keys = losses
            .Select((_, row) => row.ToString("D20", CultureInfo.InvariantCulture))
            .ToArray();
        var rows = keys.Zip(losses, (key, loss) => FormattableString.Invariant($"{key},{loss}"));
        var dataset = await Store("key,loss\n" + string.Join('\n', rows));

        var table = await new DatasetStore(Open()).OpenAsync(dataset.Id, "datasetId");

        Assert.True(
            await Scalar<int>("SELECT count(*) FROM dataset_chunks WHERE column_index = 1") > 3
        );
        Assert.Equal(losses, await table.NumbersAsync("loss", "perils"));
        Assert.Equal(keys, await table.TextAsync("key", "id"));
    }

    [SkippableFact]
    public async Task Deleting_a_dataset_removes_its_cells_and_is_recorded()
    {
        var dataset = await Store("a\n1\n", "book");
        var table = await Datasets.OpenAsync("book", "datasetId");

        await Datasets.DeleteAsync("book", new("bob"));

        Assert.Equal(0, await Scalar<int>("SELECT count(*) FROM dataset_chunks"));
        await Refused("dataset-not-found", () => Datasets.DeleteAsync("book", Ann));
        Assert.Equal(
            [
                ("dataset-stored", "ann", "book", dataset.Sha256),
                ("dataset-deleted", "bob", "book", dataset.Sha256),
            ],
            (await IntactEvents()).Select(entry =>
                (entry.Type, entry.By, entry.DatasetId!, entry.ContentHash!)
            )
        );

        await Store("a\n2\n", "book");
        await Refused("dataset-not-found", () => table.NumbersAsync("a", "perils"));
    }

    [SkippableFact]
    public async Task An_id_holds_one_file()
    {
        var first = await Store("a\n1\n", "book");
        var chunks = await Scalar<int>("SELECT count(*) FROM dataset_chunks");

        Assert.Equal(first.CreatedAt, (await Store("a\n1\n", "book")).CreatedAt);
        await Refused("dataset-exists", () => Store("a\n2\n", "book"));
        Assert.Equal(chunks, await Scalar<int>("SELECT count(*) FROM dataset_chunks"));
        Assert.Single(await IntactEvents());
    }

    [SkippableFact]
    public async Task Racing_uploads_with_one_key_store_one_dataset()
    {
        var stored = await Race(6, (_, _) =>
            Store("a\n1\n", by: new("ann", new("key", "request")))
        );
        var other = await Store("a\n2\n");

        var id = Assert.Single(stored.Select(dataset => dataset.Id).Distinct());
        Assert.Equal(
            [id, other.Id],
            await All(page => Datasets.ListAsync(page), dataset => dataset.Id)
        );
    }

    private async Task<Dataset> Store(string csv, string? id = null, Requester? by = null)
    {
        using var table = TableParser.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(csv)),
            new(),
            new Limits().ForTables()
        );
        return await Datasets.AddAsync(table, CanonicalJson.Sha256(csv), id, by ?? Ann);
    }
}
