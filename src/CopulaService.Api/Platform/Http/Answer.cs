using System.Net.Mime;
using System.Text.Json;
using Microsoft.Net.Http.Headers;

namespace CopulaService.Api.Platform.Http;

/// <summary>
/// A response that needs no HTTP request to be written, so that a job can store the same bytes.
/// </summary>
internal abstract class Answer : IResult
{
    public abstract string ContentType { get; }

    public int Status { get; init; } = StatusCodes.Status200OK;

    public IEnumerable<(string Name, string Value)> Headers { get; init; } = [];

    public static Answer Json<T>(T value) => new JsonAnswer<T>(value);

    public static Answer Created<T>(string location, T value) =>
        new JsonAnswer<T>(value)
        {
            Status = StatusCodes.Status201Created,
            Headers = [(HeaderNames.Location, location)],
        };

    public abstract Task WriteAsync(Stream body, CancellationToken cancellation);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = Status;
        response.ContentType = ContentType;
        foreach (var (name, value) in Headers)
        {
            response.Headers[name] = value;
        }

        return RespondAsync(response);
    }

    protected virtual Task RespondAsync(HttpResponse response) =>
        WriteAsync(response.Body, response.HttpContext.RequestAborted);

    private sealed class JsonAnswer<T>(T value) : Answer
    {
        public override string ContentType => $"{MediaTypeNames.Application.Json}; charset=utf-8";

        public override Task WriteAsync(Stream body, CancellationToken cancellation) =>
            JsonSerializer.SerializeAsync(body, value, ApiJson.Options, cancellation);

        // This writes straight into the server's buffers, which saves a copy.
        protected override Task RespondAsync(HttpResponse response) =>
            response.WriteAsJsonAsync(value, ApiJson.Options);
    }
}
