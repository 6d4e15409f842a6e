namespace CopulaService.Domain;

/// <summary>Why a request cannot be served. The API gives each kind its own status.</summary>
public enum ProblemKind
{
    /// <summary>A field is missing, unknown or of the wrong type.</summary>
    Malformed,

    /// <summary>Well formed, but out of range or impossible.</summary>
    Impossible,
    NotFound,
    Conflict,
    TooLarge,
    Unavailable,
    Forbidden,

    /// <summary>More requests or jobs than a limit allows for now.</summary>
    TooMany,
}

/// <summary>
/// The one error type: a stable code, the field at fault, and a message that says what to do.
/// </summary>
public sealed class ProblemException(ProblemKind kind, string code, string? field, string reason)
    : Exception(field is null ? reason : $"{field}: {reason}")
{
    public ProblemKind Kind { get; } = kind;

    /// <summary>A kebab-case name that programs may rely on.</summary>
    public string Code { get; } = code;

    /// <summary>The path of the field at fault, such as <c>terms.perils.flood.limit</c>.</summary>
    public string? Field { get; } = field;

    /// <summary>The message without the field's path.</summary>
    public string Reason { get; } = reason;

    internal static ProblemException Impossible(string code, string? field, string reason) =>
        new(ProblemKind.Impossible, code, field, reason);

    internal static ProblemException Malformed(string code, string? field, string reason) =>
        new(ProblemKind.Malformed, code, field, reason);

    internal static ProblemException Missing(string field) =>
        Malformed("missing-field", field, "This field is required.");

    /// <summary>
    /// Builds a nested value. If that fails, <paramref name="parent"/> is added to the front of the
    /// path of the field at fault.
    /// </summary>
    internal static T Within<T>(string parent, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ProblemException problem)
        {
            throw problem.Under(parent);
        }
    }

    internal static Task WithinAsync(string parent, Func<Task> build) =>
        WithinAsync(parent, async () =>
        {
            await build();
            return true;
        });

    internal static async Task<T> WithinAsync<T>(string parent, Func<Task<T>> build)
    {
        try
        {
            return await build();
        }
        catch (ProblemException problem)
        {
            throw problem.Under(parent);
        }
    }

    private ProblemException Under(string parent) =>
        new(Kind, Code, Field is null ? parent : $"{parent}.{Field}", Reason);
}
