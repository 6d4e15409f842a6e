using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Domain;

namespace CopulaService.Api.Tests.Platform.Http;

public sealed class JsonShapeTests
{
    private enum Method
    {
        Auto,
        AcceptReject,
    }

    [Theory]
    [InlineData("""{}""", "missing-field", "name")]
    [InlineData("""{"name": null}""", "null-not-allowed", "name")]
    [InlineData("""{"name": 1}""", "wrong-type", "name")]
    [InlineData("""{"name": "a", "Name": "b"}""", "duplicate-field", "Name")]
    [InlineData("""{"name": "a\u0000"}""", "invalid-text", "name")]
    [InlineData("""{"name": "\ud800"}""", "invalid-text", "name")]
    [InlineData("""{"\ud800": 1}""", "invalid-text", null)]
    [InlineData("""{"seed": null}""", "null-not-allowed", "seed")]
    [InlineData("""{"seed": -1}""", "wrong-type", "seed")]
    [InlineData("""{"count": "1"}""", "wrong-type", "count")]
    [InlineData("""{"count": 1.5}""", "wrong-type", "count")]
    [InlineData("""{"count": 1e-50}""", "wrong-type", "count")]
    [InlineData("""{"count": 3000000000}""", "number-too-large", "count")]
    [InlineData("""{"count": 1e300}""", "number-too-large", "count")]
    [InlineData("""{"method": "fast"}""", "unknown-value", "method")]
    [InlineData("""{"method": 1}""", "wrong-type", "method")]
    [InlineData("""{"length": 1}""", "unknown-field", "length")]
    [InlineData("""{"layers": {}}""", "wrong-type", "layers")]
    [InlineData("""{"layers": [null]}""", "null-not-allowed", "layers[0]")]
    [InlineData("""{"layers": [{"limit": 1}, {"limt": 1}]}""", "unknown-field", "layers[1].limt")]
    [InlineData("""{"layers": [{}]}""", "missing-field", "layers[0].limit")]
    [InlineData("""{"layers": [{"limit": 1e999}]}""", "number-too-large", "layers[0].limit")]
    [InlineData("""{"layers": [{"limit": "NaN"}]}""", "wrong-type", "layers[0].limit")]
    [InlineData("""{"perils": {"flood": null}}""", "null-not-allowed", "perils.flood")]
    [InlineData("""{"perils": {"flood": [], "flood": []}}""", "duplicate-field", "perils.flood")]
    [InlineData("""{"perils": {"flood": [1, null]}}""", "null-not-allowed", "perils.flood[1]")]
    [InlineData("""{"free": {"a": [null, {"b": 1, "b": 2}]}}""", "duplicate-field", "free.a[1].b")]
    [InlineData("[]", "wrong-type", null)]
    [InlineData("null", "null-not-allowed", null)]
    public void A_fault_is_named_by_its_path(string json, string code, string? field)
    {
        var problem = Assert.Throws<ProblemException>(() =>
            JsonShape.Require(JsonElement.Parse(json), typeof(Request))
        );
        Assert.Equal(
            (ProblemKind.Malformed, code, field),
            (problem.Kind, problem.Code, problem.Field)
        );
    }

    [Fact]
    public void What_passes_the_check_is_read()
    {
        var json = JsonElement.Parse(
            """
            {"name": "a", "count": 1e+05, "seed": 18446744073709551615, "method": "accept-reject", "layers": [{"limit": 2}], "perils": null}
            """
        );

        JsonShape.Require(json, typeof(Request));
        var request = json.Deserialize<Request>(ApiJson.Options)!;

        Assert.Equal(
            (100_000, ulong.MaxValue, Method.AcceptReject),
            (request.Count, request.Seed, request.Method)
        );
        Assert.Equal([new Layer { Limit = 2 }], request.Layers!);
    }

    [Fact]
    public void What_is_not_finite_is_written_as_null() =>
        Assert.Equal(
            "[null,null,0.1]",
            JsonSerializer.Serialize(
                new[] { double.NaN, double.PositiveInfinity, 0.1 },
                ApiJson.Options
            )
        );

    private sealed record Request(
        string Name,
        int? Count,
        IReadOnlyList<Layer>? Layers,
        IReadOnlyDictionary<string, double[]>? Perils,
        JsonElement? Free,
        Method Method = Method.Auto,
        ulong Seed = 0
    )
    {
        public int Length => Name.Length;
    }

    private sealed record Layer
    {
        public required double Limit { get; init; }

        public double Share { get; init; } = 1;
    }
}
