using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Demo;

public sealed class SwaggerExampleTests
{
    [Fact]
    public async Task Every_example_runs_as_shown_against_the_demo()
    {
        using var demo = Service.WithDemo();
        var calls = 0;
        foreach (
            var (template, methods) in (await demo.Get("/swagger/v1/swagger.json").Json())[
                "paths"
            ]!.AsObject()
        )
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                foreach (var body in Bodies(operation!))
                {
                    var reply = await demo.Send(
                        new HttpMethod(method.ToUpperInvariant()),
                        Url(template, operation!),
                        body
                    );
                    Assert.True(
                        operation!["responses"]![$"{reply.Status}"] is not null
                            && reply.Status < 300,
                        $"{method} {template}: {reply.Body}"
                    );
                    calls++;
                }
            }
        }

        Assert.InRange(calls, 25, 200);
    }

    [Fact]
    public async Task Starting_the_demo_again_leaves_a_user_s_changes_alone()
    {
        using var demo = Service.WithDemo();
        await demo.Post("/v1/models/home/versions", new { document = HomeService.Document })
            .Json(201);
        await demo.Put("/v1/models/home/aliases/production", new { version = 2 }).Json();
        Assert.Equal(204, (await demo.Delete("/v1/models/motor/aliases/production")).Status);
        await demo.Put("/v1/models/demo-spare/status", new { status = "archived" }).Json();
        demo.Restart();
        await demo.Get("/v1/models/motor/aliases/production").Problem(404, "alias-not-found");
        Assert.Equal("archived", (await demo.Get("/v1/models/demo-spare").Json()).Text("status"));
        Assert.Equal(
            2,
            (await demo.Get("/v1/models/home/versions/production").Json()).Number("version")
        );
        Assert.Equal(2, (await demo.Get("/v1/models/home/versions").Json()).Items().Length);
    }

    private static string Url(string template, JsonNode operation)
    {
        var examples = (operation["parameters"]?.AsArray() ?? [])
            .Where(parameter => parameter!["example"] is not null)
            .ToLookup(p => p!.Text("in"));
        var path = examples["path"]
            .Aggregate(template, (url, p) =>
                url.Replace($"{{{p!["name"]}}}", $"{p["example"]}", StringComparison.Ordinal)
            );
        return $"{path}?{string.Join('&', examples["query"].Select(p => $"{p!["name"]}={Uri.EscapeDataString($"{p["example"]}")}"))}";
    }

    private static IEnumerable<object?> Bodies(JsonNode operation) =>
        operation.At("requestBody.content") switch
        {
            null => [null],
            var content when content["application/json"] is { } json => json["examples"]!
                .AsObject()
                .Select(e => e.Value!["value"]!.ToJsonString()),
            var content => [new StringContent(content.Text("text/csv.example"))],
        };
}
