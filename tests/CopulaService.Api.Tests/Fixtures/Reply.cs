using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>A response, read whole.</summary>
public sealed record Reply(int Status, string Body, string? MediaType, HttpResponseHeaders Headers)
{
    public static async Task<Reply> ReadAsync(HttpResponseMessage response) =>
        new(
            (int)response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Content.Headers.ContentType?.MediaType,
            response.Headers
        );

    /// <summary>The body, if the status is as expected. A failure shows the body.</summary>
    public JsonNode Json(int status = 200)
    {
        Assert.True(Status == status, $"Expected {status}, got {Status}: {Body}");
        return JsonNode.Parse(Body)!;
    }
}

/// <summary>
/// Assertions on a reply that is still on its way, and short paths into JSON such as
/// <c>items.0.name</c>.
/// </summary>
internal static class Replies
{
    /// <summary>
    /// The body is JSON text, <see cref="HttpContent"/>, or an object to serialise.
    /// </summary>
    public static HttpContent Content(object body) =>
        body as HttpContent
        ?? new StringContent(
            body as string ?? JsonSerializer.Serialize(body, JsonSerializerOptions.Web),
            Encoding.UTF8,
            "application/json"
        );

    public static async Task<Reply> Call(
        this HttpClient client,
        HttpMethod method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : Content(body),
        };
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await client.SendAsync(request);
        return await Reply.ReadAsync(response);
    }

    public static async Task<JsonNode> Json(this Task<Reply> reply, int status = 200) =>
        (await reply).Json(status);

    /// <summary>
    /// Asserts problem details with this status, code and field, whose detail has each of the
    /// words.
    /// </summary>
    public static async Task Problem(
        this Task<Reply> reply,
        int status,
        string code,
        string? field = null,
        params string[] mentions
    )
    {
        var problem = await reply.Json(status);
        Assert.Equal("application/problem+json", (await reply).MediaType);
        Assert.Equal(
            (status, code, field),
            ((int)problem.Number("status"), problem.Text("code"), (string?)problem["field"])
        );
        Assert.All(mentions, word =>
            Assert.Contains(word, problem.Text("detail"), StringComparison.Ordinal)
        );
    }

    public static JsonNode? At(this JsonNode node, string path) =>
        path.Split('.')
            .Aggregate((JsonNode?)node, (parent, step) =>
                parent is JsonArray list
                    ? list[int.Parse(step, CultureInfo.InvariantCulture)]
                    : parent?[step]
            );

    public static string Text(this JsonNode node, string path) =>
        Required(node, path).GetValue<string>();

    public static double Number(this JsonNode node, string path) =>
        Required(node, path).GetValue<double>();

    public static JsonNode[] Items(this JsonNode node, string path = "items") =>
        [.. Required(node, path).AsArray().Select(item => item!)];

    public static string[] WarningCodes(this JsonNode node, string path = "warnings") =>
        [.. node.Items(path).Select(item => item.Text("code"))];

    private static JsonNode Required(JsonNode node, string path) =>
        node.At(path)
        ?? throw new Xunit.Sdk.XunitException($"No value at {path} in {node.ToJsonString()}");
}
