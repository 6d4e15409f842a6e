using System.Text.Json;
using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Releases;

/// <summary>A request, and what a release answered. It is a POST if it has a body.</summary>
internal sealed record Exchange(string Path, JsonNode? Body, JsonNode Answer)
{
    // Last digits depend on the platform's maths library.
    private const double Rounding = 1e-9;

    public static async Task<Exchange> MakeAsync(
        Service service,
        string path,
        string? body = null
    ) =>
        new(
            path,
            body is null ? null : JsonNode.Parse(body),
            await (body is null ? service.Get(path) : service.Post(path, body)).Json()
        );

    public static Exchange[] Load(string file) =>
        [
            .. File.ReadLines(file)
                .Select(line =>
                    JsonSerializer.Deserialize<Exchange>(line, JsonSerializerOptions.Web)!
                ),
        ];

    public static void Save(string file, IEnumerable<Exchange> exchanges) =>
        File.WriteAllLines(
            file,
            exchanges.Select(exchange =>
                JsonSerializer.Serialize(exchange, JsonSerializerOptions.Web)
            )
        );

    /// <summary>
    /// Asks again. The answer may have gained fields and warnings, but must keep all that it had,
    /// with their values.
    /// </summary>
    public async Task RepeatAsync(Service service) =>
        AssertKept(Answer, (await MakeAsync(service, Path, Body?.ToJsonString())).Answer, Path);

    private static void AssertKept(JsonNode? then, JsonNode? now, string where)
    {
        switch (then, now)
        {
            case (JsonObject fields, JsonObject current):
                foreach (var (name, value) in fields)
                {
                    Assert.True(current.ContainsKey(name), $"{where}.{name} is gone.");
                    AssertKept(value, current[name], $"{where}.{name}");
                }

                break;
            case (JsonArray warnings, JsonArray current)
                when where.EndsWith(".warnings", StringComparison.Ordinal):
                Assert.All(warnings, warning =>
                    Assert.Contains(current, item => JsonNode.DeepEquals(warning, item))
                );
                break;
            case (JsonArray items, JsonArray current) when items.Count == current.Count:
                Assert.All(items, (item, i) => AssertKept(item, current[i], $"{where}[{i}]"));
                break;
            case (JsonValue first, JsonValue second)
                when first.TryGetValue(out double before) && second.TryGetValue(out double after):
                Near.Absolute(before, after, Rounding * Math.Max(Math.Abs(before), 1e-3), where);
                break;
            default:
                Assert.True(
                    JsonNode.DeepEquals(then, now),
                    $"{where} was {then?.ToJsonString()}, and is {now?.ToJsonString()}."
                );
                break;
        }
    }
}
