namespace CopulaService.Domain.Registry;

/// <summary>
/// Whether the history is as it was written, and the versions and aliases agree with it.
/// </summary>
/// <param name="Intact">True if nothing is amiss.</param>
/// <param name="Events">How many events were found sound, counting from the first.</param>
/// <param name="Hash">
/// The last sound event's hash. Keep it outside the database, to show later that nothing before it
/// was rewritten.
/// </param>
/// <param name="BrokenAt">
/// The sequence number of the first event that is missing or does not hold; null if there is none.
/// </param>
/// <param name="Detail">What is amiss, and where; null if nothing is.</param>
internal sealed record Verification(
    bool Intact,
    long Events,
    string? Hash,
    long? BrokenAt = null,
    string? Detail = null
);
