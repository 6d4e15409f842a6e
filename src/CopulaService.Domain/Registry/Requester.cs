namespace CopulaService.Domain.Registry;

/// <summary>
/// Who asks for a change, with the idempotency key that makes it safe to repeat the request.
/// </summary>
/// <param name="Job">
/// The job that asks on their behalf. The change is made only if it is still running.
/// </param>
internal sealed record Requester(string Name, IdempotencyKey? Key = null, string? Job = null)
{
    public const string Anonymous = "anonymous";
}

/// <param name="Value">The key that the caller chose.</param>
/// <param name="RequestHash">
/// A hash of the request. It distinguishes a true repeat from a different request that reuses the
/// key.
/// </param>
internal sealed record IdempotencyKey(string Value, string RequestHash);
