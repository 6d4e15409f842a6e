using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Datasets;

/// <summary>An operation that stores a dataset.</summary>
internal abstract class DatasetOperation<TRequest>(DatasetStore datasets)
    : Operation<TRequest, Dataset>
    where TRequest : class
{
    protected DatasetStore Datasets => datasets;

    public sealed override Answer Present(Dataset result, WantedFormats wanted) =>
        Answer.Created($"/v1/datasets/{result.Id}", result);

    public sealed override bool Stores(TRequest request) => true;

    public sealed override Task<Dataset?> FindStoredAsync(
        Requester requester,
        CancellationToken cancellation
    ) => datasets.FindReplayAsync(requester, cancellation);
}
