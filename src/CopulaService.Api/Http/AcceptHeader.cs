namespace CopulaService.Api.Http;

internal static class AcceptHeader
{
    /// <summary>How much the request wants a media type that it names; 0 if only a wildcard covers it.</summary>
    public static double QualityOf(this HttpRequest request, string type) =>
        request.GetTypedHeaders()
            .Accept.FirstOrDefault(entry => entry.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase)) is { } named
            ? named.Quality ?? 1
            : 0;
}
