using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Tests.Platform.Access;
using CopulaService.Api.Tests.Platform.Jobs;

namespace CopulaService.Api.Tests.Platform.Hosting;

public sealed class LimitTests
{
    [Fact]
    public void The_manual_lists_every_limit() =>
        Assert.All(typeof(Limits).GetProperties(), limit =>
            Assert.Contains(
                $"| `Limits__{limit.Name}` |",
                ReferenceFiles.Text("operations.md"),
                StringComparison.Ordinal
            )
        );

    [Fact]
    public async Task Perils_are_bounded_in_fits_and_both_kinds_of_import()
    {
        using var service = new Service(("Limits:Perils", "5"));
        string[] six = ["a", "b", "c", "d", "e", "f"];
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "m",
                    datasetId = "none",
                    perils = six,
                }
            )
            .Problem(422, "limit-exceeded", "perils", "Limits__Perils");
        await service
            .Post("/v1/models/m/versions", new { document = HomeService.Document })
            .Problem(422, "limit-exceeded", "document.vine.perils", "Limits__Perils");
        await service
            .Post("/v1/models/m/versions", new { vinecopulib = new { }, perils = six })
            .Problem(422, "limit-exceeded", "perils", "Limits__Perils");
    }

    [Fact]
    public async Task Fifty_perils_are_fitted_and_priced()
    {
        using var service = new Service();
        var (random, perils) = (
            new Random(5),
            Enumerable.Range(0, 50).Select(i => $"p{i}").ToList()
        );
        var rows = Enumerable
            .Range(0, 400)
            .Select(_ => perils.ConvertAll(_ => random.Next(10) == 0 ? random.Next(100, 200) : 0))
            .ToList();
        var datasetId = await service.Dataset(
            string.Join(
                '\n',
                [string.Join(',', perils), .. rows.Select(row => string.Join(',', row))]
            )
        );
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "wide",
                    datasetId,
                    perils,
                    truncation = 1,
                }
            )
            .Json(201);
        var quote = await service.Post("/v1/models/wide/versions/1/quotes", "{}").Json();
        Near.Relative(rows.Average(row => row.Sum()), quote.Number("expectedPayout"), 0.01);
    }

    [Theory]
    [InlineData(32, 400, "wrong-type", "copula")]
    [InlineData(33, 422, "limit-exceeded", null)]
    [InlineData(1_000_000, 422, "limit-exceeded", null)]
    public async Task Json_nests_up_to_the_limit(int depth, int status, string code, string? field)
    {
        using var service = new Service();
        await service
            .Post(
                "/v1/copulas/sample",
                $"{{\"copula\": {new string('[', depth - 1)}{new string(']', depth - 1)}}}"
            )
            .Problem(status, code, field, field ?? "Limits__JsonDepth");
    }

    [Theory]
    [InlineData("Scenarios", 10, JobCalls.Aggregate, """{"policies": 1, "scenarios": #}""")]
    [InlineData("PolicyYears", 10, JobCalls.Aggregate, """{"policies": 1, "scenarios": #}""")]
    [InlineData(
        "Scenarios",
        10,
        "/v1/simulations",
        """{"simulations": #, "steps": [{"variable": "a", "formula": "1"}]}"""
    )]
    [InlineData(
        "Replicates",
        2,
        "/v1/fits/copula",
        """{"datasetId": "d", "columns": ["a", "b"], "replicates": #}"""
    )]
    public async Task A_count_may_reach_its_limit_and_not_pass_it(
        string setting,
        int limit,
        string path,
        string body
    )
    {
        using var service = new Service(($"Limits:{setting}", $"{limit}"));
        await service.Post(JobCalls.PairVersions, JobCalls.Import).Json(201);
        await service
            .Upload(
                "a,b\n"
                    + string.Join(
                        '\n',
                        Enumerable.Range(1, 100).Select(i => $"{i},{i * 37 % 101}")
                    ),
                "?id=d"
            )
            .Json(201);

        await Send(limit).Json();
        Assert.Contains(
            $"Limits__{setting}",
            (await Send(limit + 1).Json(422)).Text("detail"),
            StringComparison.Ordinal
        );

        Task<Reply> Send(int count) =>
            service.Post(path, body.Replace("#", $"{count}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("BatchRows", 8, "quotes")]
    [InlineData("JsonValues", 10, null)]
    public async Task A_list_may_reach_its_limit_and_not_pass_it(
        string setting,
        int limit,
        string? field
    )
    {
        using var service = Service.WithDemo(($"Limits:{setting}", $"{limit}"));

        await Send(8).Json();
        await Send(9).Problem(422, "limit-exceeded", field, $"Limits__{setting}");

        Task<Reply> Send(int count) =>
            service.Post(
                "/v1/models/home/versions/1/quotes/batch",
                new { quotes = Enumerable.Repeat(new { }, count) }
            );
    }

    [Fact]
    public async Task Each_caller_has_requests_of_their_own_and_probes_use_none()
    {
        using var service = new Service([
            ("Limits:RequestsPerMinute", "2"),
            .. KeyedService.Key("ann", "reader"),
            .. KeyedService.Key("bob", "reader"),
        ]);
        await service.Get("/v1/models", KeyedService.As("ann")).Json();
        await service.Get("/v1/events", KeyedService.As("ann")).Json();

        var refused = service.Get("/v1/models", KeyedService.As("ann"));
        await refused.Problem(429, "too-many-requests", null, "Limits__RequestsPerMinute");
        Assert.Equal(TimeSpan.FromSeconds(30), (await refused).Headers.RetryAfter?.Delta);
        await service.Get("/v1/models", KeyedService.As("bob")).Json();
        await service.Get("/health/ready", KeyedService.As("ann")).Json();
    }
}
