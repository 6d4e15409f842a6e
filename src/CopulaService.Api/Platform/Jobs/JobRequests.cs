using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Platform.Jobs;

/// <summary>What a job stores beside its request. It holds no credential.</summary>
/// <param name="Operation">The operation's name.</param>
/// <param name="Key">
/// The caller's idempotency key, under which the operation stores its result.
/// </param>
internal sealed record JobHead(
    string Operation,
    WantedFormats Wanted,
    Pins Pins,
    IdempotencyKey? Key
);

/// <summary>A job's request, ready to give to the runner.</summary>
internal sealed record JobRequest(
    Operation<object, Answer> Operation,
    object Request,
    Invocation Invocation
);

/// <summary>Reads back the request that a job stored.</summary>
internal sealed class JobRequests(
    JobStore store,
    FirstReleaseJobs firstRelease,
    IServiceProvider services
)
{
    /// <summary>
    /// The API's JSON options with a higher limit on depth, because a stored request wraps the body
    /// in <see cref="OnVersion{TBody}"/>.
    /// </summary>
    public static JsonSerializerOptions Json { get; } = new(ApiJson.Options) { MaxDepth = 128 };

    public async Task<JobRequest> ReadAsync(Job job, CancellationToken cancellation)
    {
        var (headJson, body) = await store.ReadRequestAsync(job.Id, cancellation);
        JobHead head;
        object request;
        if (FirstReleaseJobs.Wrote(headJson))
        {
            (head, request) = await firstRelease.ReadAsync(job, headJson, body, Find, cancellation);
        }
        else
        {
            head = JsonSerializer.Deserialize<JobHead>(headJson, Json)!;
            request = Find(head.Operation).ReadRequest(body, Json);
        }

        // A job that runs again after a crash must store nothing twice, so it always has a key.
        var requester = new Requester(
            job.CreatedBy,
            head.Key ?? new($"job {job.Id}", job.Id),
            job.Id
        );
        return new(
            Find(head.Operation).Untyped(head.Wanted),
            request,
            new(requester)
            {
                Wanted = head.Wanted,
                Pins = head.Pins,
                IsBackground = true,
            }
        );
    }

    private IOperation Find(string name) =>
        services.GetServices<IOperation>().Single(operation => operation.Name == name);
}
