using System.Text.RegularExpressions;
using CopulaService.Api.Platform.Access;
using CopulaService.Api.Tests.Platform.Jobs;
using Microsoft.AspNetCore.Routing;
using static CopulaService.Api.Tests.Platform.Access.KeyedService;

namespace CopulaService.Api.Tests.Platform.Access;

public sealed partial class RouteTableTests(KeyedService service) : IClassFixture<KeyedService>
{
    [Fact]
    public async Task Every_route_refuses_a_missing_key_and_each_role_that_should_not_have_it()
    {
        var routes = (
            from endpoint in service.Resolve<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            from method in endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods
            from alias in new[] { "staging", "production", "Production" }
            select (Method: new HttpMethod(method), Path: PathOf(endpoint, alias))
        )
            .Distinct()
            .ToArray();
        Assert.True(routes.Length > 40, $"Only {routes.Length} routes were found.");

        await Assert.AllAsync(routes, async route =>
        {
            // The body is not JSON, so a refusal with 401 or 403 came before it was looked at, and
            // no call changes anything.
            Task<Reply> Call(params (string, string)[] headers) =>
                service.Send(route.Method, route.Path, "{", headers);
            if (Expected(route.Method.Method, route.Path) is not { } roles)
            {
                Assert.NotEqual("application/problem+json", (await Call()).MediaType);
                return;
            }

            await Call().Problem(401, "unauthenticated");
            await Call(As("stranger")).Problem(401, "unauthenticated");
            await Assert.AllAsync(AllRoles.Except(roles), role =>
                Call(As(role)).Problem(403, "forbidden", null, roles)
            );
            await Assert.AllAsync(roles, async role =>
                Assert.False((await Call(As(role))).Status is 401 or 403 or >= 500, role)
            );
        });
    }

    [Theory]
    [InlineData("POST", "/v1/models/{name}/versions/{ref}/unheard-of")]
    [InlineData("DELETE", "/v1/models/{name}")]
    [InlineData("GET", "/v1/models-of-others")]
    public void A_route_that_the_table_does_not_cover_has_no_rule(string method, string route) =>
        Assert.Null(AccessRules.For(method, route));

    [Fact]
    public async Task Swagger_is_open_and_says_how_to_authorize()
    {
        var document = await service.Get("/swagger/v1/swagger.json").Json();

        Assert.Equal("X-Api-Key", document.Text("components.securitySchemes.ApiKey.name"));
        Assert.Equal(
            """[{"ApiKey":[]},{"Bearer":[]}]""",
            document.At("paths./v1/datasets.post.security")!.ToJsonString()
        );
        Assert.Null(document.At("paths./health/live.get.security"));
        Assert.Equal(200, (await service.Get("/swagger/index.html")).Status);
    }

    [Fact]
    public async Task A_job_is_seen_only_by_its_starter_and_by_modellers()
    {
        await service.Post(JobCalls.PairVersions, JobCalls.Import, As("modeller")).Json(201);
        var url = await service.Client.Start(
            $"{JobCalls.PairVersions}/1/quotes/batch",
            """{"quotes": [{"id": "a"}]}""",
            As("rating")
        );

        foreach (var holder in new[] { "rating", "modeller" })
        {
            Assert.Equal("rating", (await service.Get(url, As(holder)).Json()).Text("createdBy"));
            Assert.Single((await service.Get("/v1/jobs?author=rating", As(holder)).Json()).Items());
        }

        await service.Get(url, As("rival")).Problem(404, "job-not-found");
        await service.Get($"{url}/result", As("rival")).Problem(404, "job-not-found");
        await service.Send(HttpMethod.Delete, url, null, As("rival")).Problem(404, "job-not-found");
        await service
            .Get("/v1/jobs?author=rating", As("rival"))
            .Problem(403, "forbidden", "author");
        Assert.Empty((await service.Get("/v1/jobs", As("rival")).Json()).Items());
    }

    [Fact]
    public async Task A_reader_may_follow_the_job_of_their_own_report_and_no_other()
    {
        await service.Post("/v1/models/read/versions", JobCalls.Import, As("modeller")).Json(201);
        using var reader = PlainClient(service);
        reader.DefaultRequestHeaders.Add("X-Api-Key", KeyOf("reader"));

        var job = await reader
            .Call(HttpMethod.Get, "/v1/models/read/versions/1/report", null, JobCalls.Async)
            .Json(202);
        var url = $"/v1/jobs/{job.Text("id")}";

        Assert.Equal("text/html", (await reader.Result(url)).MediaType);
        await service.Get(url, As("approver")).Problem(403, "forbidden");
        await service.Get("/v1/jobs", As("reader")).Problem(403, "forbidden");
    }

    [Fact]
    public async Task A_fit_run_as_a_job_is_authored_by_its_starter()
    {
        using var client = PlainClient(service);
        client.DefaultRequestHeaders.Add("X-Api-Key", KeyOf("modeller"));
        var rows = string.Concat(
            Enumerable.Range(1, 200).Select(row => $"{row},{row * 37 % 101 + row}\n")
        );
        var datasetId = (await service.Upload($"a,b\n{rows}", "", As("modeller")).Json(201)).Text(
            "id"
        );

        var url = await client.Start(
            "/v1/fits/vine",
            new
            {
                model = "fitted",
                datasetId,
                perils = new[] { "a", "b" },
            }
        );

        Assert.Equal("modeller", (await client.Result(url)).Json().Text("createdBy"));
    }

    // The published role table, written without reference to the service's own.
    private static string[]? Expected(string method, string path) =>
        (method, path.Split('/')[1..]) switch
        {
            (_, ["health", "live" or "ready"] or ["sign-in" or "sign-out"]) => null,
            (
                "POST",
                [.., "conditional-expectation" or "quotes" or "corrections"]
                    or [.., "quotes", "batch"]
            ) => ["rating", "modeller"],
            (_, ["v1", "jobs", ..]) => ["rating", "modeller"],
            ("GET", ["v1", "models" or "backtests" or "events" or "copulas", ..] or [""]) =>
            [
                "reader",
                "approver",
                "modeller",
            ],
            ("POST", [.., "reviews"])
            or ("PUT" or "DELETE", [.., "aliases", "production" or "Production"]) => ["approver"],
            _ => ["modeller"],
        };

    private static string PathOf(RouteEndpoint endpoint, string alias) =>
        $"/{Parameter().Replace(endpoint.RoutePattern.RawText!.Replace("{alias}", alias, StringComparison.Ordinal), "1").Trim('/')}";

    [GeneratedRegex("{[^}]+}")]
    private static partial Regex Parameter();
}
