using System.Text;
using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>
/// Reads the jobs that release 1.0.0 left unfinished. That release stored an HTTP route and a body,
/// so this translates them into an operation and its request.
/// </summary>
internal sealed class FirstReleaseJobs(IModelRegistry registry)
{
    private const string Version = "/v1/models/{name}/versions/{ref}";

    private static readonly Dictionary<string, string> OperationsByRoute = new()
    {
        ["/v1/fits/vine"] = "fit-vine",
        ["/v1/fits/copula"] = "fit-copula",
        ["/v1/fits/frequency-severity"] = "fit-frequency-severity",
        ["/v1/dependence-tests"] = "dependence-test",
        ["/v1/simulations"] = "simulation",
        ["/v1/copulas/evaluate"] = "evaluate-copula",
        ["/v1/copulas/sample"] = "sample-copula",
        [$"{Version}/score"] = "score",
        [$"{Version}/corrections"] = "corrections",
        [$"{Version}/aggregate"] = "aggregate",
        [$"{Version}/quotes/batch"] = "quote-batch",
        [$"{Version}/conditional-expectation"] = "conditional-expectation",
        [$"{Version}/samples"] = "sample-model",
    };

    public static bool Wrote(string head) => JsonElement.Parse(head).TryGetProperty("route", out _);

    public async Task<(JobHead Head, object Request)> ReadAsync(
        Job job,
        string headJson,
        byte[] body,
        Func<string, IOperation> findOperation,
        CancellationToken cancellation
    )
    {
        var stored = JsonSerializer.Deserialize<StoredHead>(headJson, JsonSerializerOptions.Web)!;
        var operation = findOperation(OperationsByRoute[stored.Route]);
        var request = operation.ReadRequest(RequestJson(stored, body), JobRequests.Json);
        var key = job.IdempotencyKey is null
            ? null
            : new IdempotencyKey(
                job.IdempotencyKey,
                RequestHash.Of(
                    HttpMethods.Post,
                    $"{new PathString(job.Path)}{stored.Query}",
                    operation.Untyped(new()).ContentOf(request)
                )
            );
        var pins = await PinDatasetsAsync(job, cancellation);
        return (new(operation.Name, WantedFormats.Parse(stored.Accept), pins, key), request);
    }

    // That release had already replaced each alias by its version's number.
    private static byte[] RequestJson(StoredHead head, ReadOnlySpan<byte> body)
    {
        body = body.StartsWith(Encoding.UTF8.Preamble)
            ? body[Encoding.UTF8.Preamble.Length..]
            : body;
        if (!head.RouteValues.TryGetValue("ref", out var reference))
        {
            return [.. body];
        }

        var model = JsonSerializer.SerializeToUtf8Bytes(
            new ModelSpec(head.RouteValues["name"], reference),
            JobRequests.Json
        );
        return [.. "{\"model\":"u8, .. model, .. ",\"body\":"u8, .. body, .. "}"u8];
    }

    // Release 1.0.0 did not pin datasets. A dataset can only be replaced by deleting it first, and
    // the event of each deletion has the old file's hash, so the pins can be rebuilt from the
    // history.
    private async Task<Pins> PinDatasetsAsync(Job job, CancellationToken cancellation)
    {
        var pins = new Pins();
        var deletions = new EventFilter(Type: RegistryEvent.DatasetDeleted, From: job.CreatedAt);
        foreach (
            var deletion in await registry.ListAllEventsAsync(deletions, after: 0, cancellation)
        )
        {
            pins.Datasets.TryAdd(deletion.DatasetId!, new(deletion.ContentHash!, null));
        }

        return pins;
    }

    private sealed record StoredHead(
        string Route,
        Dictionary<string, string> RouteValues,
        string? Query,
        string? Accept
    );
}
