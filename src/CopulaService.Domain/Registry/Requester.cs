namespace CopulaService.Domain.Registry;

/// <summary>Who asks for a change, and the key under which they may safely ask again.</summary>
/// <param name="Job">
/// The job that asks on their behalf. The change is made only if it is still running.
/// </param>
internal sealed record Requester(string Name, IdempotencyKey? Key = null, string? Job = null)
{
    public const string Anonymous = "anonymous";
}

/// <param name="Value">The key that the caller chose.</param>
/// <param name="RequestHash">
/// Tells a repeat of the request from another request under the same key.
/// </param>
internal sealed record IdempotencyKey(string Value, string RequestHash);
