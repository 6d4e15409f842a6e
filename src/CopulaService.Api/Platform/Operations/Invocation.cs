using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Operations;

/// <summary>Who runs an operation, and how.</summary>
internal sealed record Invocation(Requester Requester)
{
    public WantedFormats Wanted { get; init; } = new();

    /// <summary>
    /// The versions and datasets that the request names, which its check fills in.
    /// </summary>
    public Pins Pins { get; init; } = new();

    /// <summary>
    /// True if no client is waiting, as in a job. The work then has no time limit, and a full queue
    /// delays it instead of refusing it.
    /// </summary>
    public bool IsBackground { get; init; }

    /// <summary>Receives the fraction of the work that is done.</summary>
    public Action<double>? Progress { get; init; }
}
