using System.Globalization;
using System.Text.Json;
using CopulaService.Domain.Backtests;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Infrastructure.Registry;

/// <summary>A row of the table of back-tests.</summary>
internal sealed record BacktestRow
{
    public const string Columns = """
        model, id, version, version_hash, created_at, created_by, engine_version, dataset_id,
        dataset_sha256, dataset_rows, verdict, record
        """;

    public required string Model { get; init; }

    public int Id { get; init; }

    public int Version { get; init; }

    public required string VersionHash { get; init; }

    public DateTime CreatedAt { get; init; }

    public required string CreatedBy { get; init; }

    public required string EngineVersion { get; init; }

    public required string DatasetId { get; init; }

    public required string DatasetSha256 { get; init; }

    public int DatasetRows { get; init; }

    public required string Verdict { get; init; }

    public required string Record { get; init; }

    public static BacktestRow From(NewBacktest backtest, string author) =>
        new()
        {
            Model = backtest.Model,
            Version = backtest.Version,
            VersionHash = backtest.VersionHash,
            CreatedBy = author,
            EngineVersion = VersionRow.ThisEngine,
            DatasetId = backtest.Dataset.Id,
            DatasetSha256 = backtest.Dataset.Sha256,
            DatasetRows = backtest.Dataset.Rows,
            Verdict = JsonNamingPolicy.KebabCaseLower.ConvertName($"{backtest.Verdict}"),
            Record = backtest.Record,
        };

    /// <summary>Null if the model has no back-test with this id, which may be any text.</summary>
    public static async Task<BacktestRow?> FindAsync(
        Connection connection,
        string? model,
        string? id
    ) =>
        int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? await connection.FindAsync<BacktestRow>(
                $"SELECT {Columns} FROM backtests WHERE model = @model AND id = @number",
                new { model, number }
            )
            : null;

    /// <summary>
    /// A hash of every column. The list and its order are part of the stored format.
    /// </summary>
    public string RecordHash()
    {
        object[] columns =
        [
            Model,
            Id,
            Version,
            VersionHash,
            CreatedAt,
            CreatedBy,
            EngineVersion,
            DatasetId,
            DatasetSha256,
            DatasetRows,
            Verdict,
            Record,
        ];
        return CanonicalJson.Sha256(CanonicalJson.Of(JsonSerializer.Serialize(columns)));
    }

    public RegistryEvent ToEvent() =>
        new()
        {
            Type = RegistryEvent.VersionBacktested,
            Model = Model,
            Version = Version,
            BacktestId = Id.ToString(CultureInfo.InvariantCulture),
            Verdict = Verdict,
            DatasetId = DatasetId,
            ContentHash = VersionHash,
            RecordHash = RecordHash(),
        };

    public StoredBacktest ToBacktest() =>
        new(
            Id,
            CreatedAt,
            CreatedBy,
            EngineVersion,
            new(
                Model,
                Version,
                VersionHash,
                new(DatasetId, DatasetSha256, DatasetRows),
                Enum.Parse<Verdict>(Verdict, ignoreCase: true),
                Record
            )
        );
}
