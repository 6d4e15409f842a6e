using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Operations;

/// <summary>Who runs an operation, and on what terms.</summary>
internal sealed record Invocation(Requester Requester)
{
    public WantedFormats Wanted { get; init; } = new();

    /// <summary>The versions and datasets that the request has been found to name.</summary>
    public Pins Pins { get; init; } = new();

    /// <summary>
    /// True if no client waits. The work may then take any time, and waits out a full queue.
    /// </summary>
    public bool IsBackground { get; init; }

    /// <summary>Is told the fraction of the work that is done.</summary>
    public Action<double>? Progress { get; init; }
}
