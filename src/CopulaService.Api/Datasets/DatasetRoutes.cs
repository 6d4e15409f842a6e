using CopulaService.Api.Http;
using CopulaService.Api.Swagger;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.Datasets;

internal static class DatasetRoutes
{
    public static void MapDatasets(this IEndpointRouteBuilder routes)
    {
        var datasets = routes.MapGroup("/v1/datasets").WithTags("Datasets");
        datasets.MapPost("", UploadAsync)
            .WithSummary("Upload a table of losses")
            .WithDescription("Takes comma-separated UTF-8 text with a header row, as the raw body or as the multipart field `file`.")
            .WithParameter("id", "An id of your own for the dataset. By default the service makes one.")
            .WithFileUpload("exposure,flood,subsidence\n1,0,0\n0.5,8200,0\n1,15400,6100\n");
        datasets.MapGet("", ListAsync).WithSummary("List datasets, oldest first");
        datasets.MapGet("/{id}", GetAsync)
            .WithSummary("Show a dataset's columns and how it was read")
            .WithParameter("id", "The dataset's id.", "demo");
        datasets.MapDelete("/{id}", DeleteAsync)
            .WithSummary("Delete a dataset")
            .WithDescription("Removes its rows. Versions fitted to it keep its id, SHA-256 and number of rows.")
            .WithParameter("id", "The dataset's id.", "demo-spare");
    }

    private static async Task<Created<Dataset>> UploadAsync(
        HttpRequest request, string? id, Caller caller, DatasetUploads uploads, CancellationToken cancellation)
    {
        // What can be refused before a large file travels, is.
        uploads.Limit.Require(request.ContentLength ?? 0);
        id = id is null ? null : Names.Require(id, nameof(id));

        var dataset = await uploads.StoreAsync(await UploadedFile.OpenAsync(request, cancellation), id, caller.Requesting, cancellation);
        return TypedResults.Created($"/v1/datasets/{dataset.Id}", dataset);
    }

    private static Task<Page<Dataset>> ListAsync([AsParameters] PageQuery page, DatasetStore datasets, CancellationToken cancellation) =>
        datasets.ListAsync(page.ToRequest(), cancellation);

    private static async Task<Dataset> GetAsync(string id, DatasetStore datasets, CancellationToken cancellation) =>
        (await datasets.OpenAsync(id, field: null, cancellation)).Dataset;

    private static async Task<NoContent> DeleteAsync(string id, Caller caller, DatasetStore datasets, CancellationToken cancellation)
    {
        await datasets.DeleteAsync(id, new Requester(caller.Name), cancellation);
        return TypedResults.NoContent();
    }
}
