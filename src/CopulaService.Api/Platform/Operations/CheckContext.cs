using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// What an operation may use while it checks a request. Each version and dataset that it fetches
/// here is recorded in <see cref="Pins"/>, so a job uses the same ones however long it waits.
/// </summary>
internal sealed class CheckContext(
    Invocation invocation,
    VersionCache versions,
    IModelRegistry registry,
    DatasetStore datasets,
    Turns turns,
    CancellationToken cancellation
)
{
    public WantedFormats Wanted => invocation.Wanted;

    public CancellationToken Cancellation => cancellation;

    /// <summary>
    /// A version from the cache, for pricing. Its aliases and reviews are left out.
    /// </summary>
    public async ValueTask<ModelVersion> VersionAsync(ModelSpec model) =>
        Pin(model, await versions.GetAsync(model.Name, ReferenceOf(model), cancellation));

    /// <summary>A version as the database has it now, with its aliases and reviews.</summary>
    /// <param name="field">The field that an error names if the reference is invalid.</param>
    public async Task<ModelVersion> FreshVersionAsync(ModelSpec model, string field = "ref")
    {
        var reference = ModelReference.Parse(ReferenceOf(model), field);
        return Pin(model, await registry.GetVersionAsync(model.Name, reference, cancellation));
    }

    /// <summary>Refuses to fit a new version of an archived model.</summary>
    public Task RequireNotArchivedAsync(string model) =>
        registry.RequireNotArchivedAsync(model, cancellation);

    /// <summary>
    /// Opens a dataset for its summary. Do not read its rows until the plan runs.
    /// </summary>
    public async Task<StoredTable> DatasetAsync(string id, string? field)
    {
        var table = await datasets.OpenAsync(id, field, cancellation);
        var pins = invocation.Pins.Datasets;
        pins.TryAdd(id, new(table.Dataset.Sha256, table.Dataset.Read));
        return pins[id].Matches(table.Dataset)
            ? table
            : throw new ProblemException(
                ProblemKind.Conflict,
                "job-input-changed",
                field,
                $"The dataset '{id}' was replaced after the request was accepted. "
                    + "Send the request again."
            );
    }

    /// <summary>
    /// Validates a copula. Checking a large matrix is heavy work in itself, so that waits for a
    /// turn.
    /// </summary>
    public async Task<AnyCopula> CopulaAsync(CopulaSpec copula, string field)
    {
        const int MaxRowsWithoutTurn = 16;
        var matrices = copula.Parameters?.Values.Where(value =>
            value.ValueKind == JsonValueKind.Array
        ) ?? [];
        if (
            matrices.Select(matrix => matrix.GetArrayLength()).Append(copula.Dimension ?? 2).Max()
            <= MaxRowsWithoutTurn
        )
        {
            return Read();
        }

        using var turn = await turns.TakeAsync(invocation.IsBackground, cancellation);
        return await OwnThread.RunAsync(Read, cancellation);

        AnyCopula Read() => ProblemException.Within(field, copula.ToCopula);
    }

    private string ReferenceOf(ModelSpec model) =>
        invocation.Pins.VersionOf(model) is { } number ? $"{number}" : model.Ref;

    private ModelVersion Pin(ModelSpec model, ModelVersion version)
    {
        invocation.Pins.Versions[Pins.KeyOf(model)] = version.Version;
        return version;
    }
}
