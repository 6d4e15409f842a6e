using System.Net.Http.Headers;

namespace CopulaService.Api.Tests.Platform.Http;

public sealed class ProblemTests(Service service) : IClassFixture<Service>
{
    private const string Alias = "/v1/models/home/aliases/production";

    [Theory]
    [InlineData("", "invalid-json", null, "empty")]
    [InlineData("{\n\"version\": 1,}", "invalid-json", null, "line 2")]
    [InlineData("{version: 1}", "invalid-json", null, "position 2")]
    [InlineData("{}", "missing-field", "version", "required")]
    [InlineData("""{"version": "1"}""", "wrong-type", "version", "a whole number")]
    [InlineData(
        """{"version": 1, "why": ""}""",
        "unknown-field",
        "why",
        "version, expectedVersion, reason"
    )]
    public Task A_bad_body_is_a_400_that_says_what_to_send(
        string body,
        string code,
        string? field,
        string advice
    ) => service.Put(Alias, body).Problem(400, code, field, advice);

    [Fact]
    public async Task Deep_nesting_and_invalid_bytes_are_named()
    {
        await service
            .Put(Alias, new string('[', 100_000))
            .Problem(422, "limit-exceeded", null, "Limits__JsonDepth");
        await service
            .Put(Alias, new ByteArrayContent([.. "{\"reason\": \""u8, 0xE9, .. "\"}"u8]))
            .Problem(400, "invalid-text", "reason");
    }

    [Theory]
    [InlineData("application/x-www-form-urlencoded", "")]
    [InlineData("application/json; charset=nonsense", "")]
    [InlineData("application/json", "\uFEFF")]
    public Task JSON_reaches_its_route_as_curl_and_Windows_send_it(string type, string prefix) =>
        service
            .Put(
                Alias,
                new StringContent(prefix + """{"version": 1}""", MediaTypeHeaderValue.Parse(type))
            )
            .Problem(404, "model-not-found");

    [Theory]
    [InlineData("/v1/models?limit=ten", "limit")]
    [InlineData("/v1/models?limit=0", "limit")]
    [InlineData("/v1/models?limit=99999999999", "limit")]
    [InlineData("/v1/models?limit=1&limit=2", "limit")]
    [InlineData("/v1/models?cursor=%2F", "cursor")]
    [InlineData("/v1/models?author=%00", "author")]
    [InlineData("/v1/models?from=01/02/2026", "from")]
    [InlineData("/v1/models?auther=ann", "auther")]
    [InlineData("/v1/events?cursor=-1", "cursor")]
    [InlineData("/v1/events?type=moved", "type")]
    [InlineData("/v1/models/home/versions/1/export?format=xml", "format")]
    [InlineData(Alias + "?asOf=0001-01-01T00:00:00%2B14:00", "asOf")]
    public Task A_bad_query_value_is_named(string path, string field) =>
        service.Get(path).Problem(400, "invalid-query", field);

    [Fact]
    public async Task Routing_failures_are_problem_details_too()
    {
        await service.Get("/v1/nothing").Problem(404, "route-not-found", null, "/v1/nothing");
        await service.Delete("/v1/models/home").Problem(405, "method-not-allowed", null, "GET");
        await service
            .Put(Alias, new StringContent("{}"))
            .Problem(415, "unsupported-media-type", null, "Content-Type: application/json");
    }
}
