using System.Text.Json.Nodes;
using CopulaService.Api.Demo;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Infrastructure.Jobs;
using static CopulaService.Api.Tests.Platform.Jobs.JobCalls;

namespace CopulaService.Api.Tests.Platform.Jobs;

public sealed class JobRouteTests(JobRouteTests.Stocked service)
    : IClassFixture<JobRouteTests.Stocked>
{
    private const string Home = "/v1/models/home/versions/1";
    private const string Clayton = """{"family": "clayton", "parameters": {"theta": 2}}""";

    [Theory]
    [InlineData(
        $"{Home}/aggregate",
        """{"policies": 100, "scenarios": 500, "attribution": true}"""
    )]
    [InlineData(
        $"{Home}/quotes/batch",
        """{"quotes": [{"id": "é<", "terms": {"deductible": 500}}, {"exposure": -1}]}"""
    )]
    [InlineData($"{Home}/quotes/batch", """{"datasetId": "book"}""")]
    [InlineData($"{Home}/score", """{"datasetId": "book"}""")]
    [InlineData(
        $"{Home}/conditional-expectation",
        """{"target": "fire", "given": [{"peril": "theft", "aboveAmount": 0}]}"""
    )]
    [InlineData(
        "/v1/fits/copula",
        """{"datasetId": "book", "columns": ["flood", "storm"], "families": ["gumbel"]}"""
    )]
    [InlineData(
        "/v1/dependence-tests",
        """
            {"datasetId": "motor", "frequency": {"family": "poisson"}, "severity": {"family": "gamma"},
             "columns": {"claimCount": "claims", "averageSeverity": "severity"}}
            """
    )]
    [InlineData("/v1/copulas/sample", $$"""{"copula": {{Clayton}}, "count": 10}""")]
    [InlineData("/v1/copulas/evaluate", $$"""{"copula": {{Clayton}}, "points": [[0.2, 0.7]]}""")]
    public async Task A_job_s_result_is_the_direct_answer(string path, string body)
    {
        var result = await service.Client.Result(await service.Client.Start(path, body));
        Assert.Equal((200, (await service.Post(path, body)).Body), (result.Status, result.Body));
    }

    [Theory]
    [InlineData($"{Home}/aggregate", """{"policys": 5}""", 400)]
    [InlineData($"{Home}/aggregate", "{}", 400)]
    [InlineData($"{Home}/quotes/batch", "{}", 400)]
    [InlineData("/v1/models/home/versions/nowhere/samples", """{"count": 5}""", 404)]
    [InlineData(
        "/v1/fits/vine",
        """{"model": "m", "datasetId": "book", "perils": ["flood", "hail"]}""",
        422
    )]
    [InlineData(
        "/v1/copulas/sample",
        """{"copula": {"family": "clayton", "parameters": {"theta": -9}}, "count": 10}""",
        422
    )]
    public async Task What_can_be_refused_is_refused_before_there_is_a_job(
        string path,
        string body,
        int status
    )
    {
        var before = (await service.Get("/v1/jobs").Json()).Items().Length;
        var refused = await service.Post(path, body, Async);
        Assert.Equal(
            (status, (await service.Post(path, body)).Body),
            (refused.Status, refused.Body)
        );
        Assert.Equal(before, (await service.Get("/v1/jobs").Json()).Items().Length);
    }

    [Fact]
    public async Task A_job_s_error_is_the_direct_problem()
    {
        var fit = new
        {
            model = "flat",
            datasetId = await service.Dataset(
                $"a,b{string.Concat(Enumerable.Repeat("\n1,1", 20))}"
            ),
            perils = new[] { "a", "b" },
        };
        var direct = await service.Post("/v1/fits/vine", fit).Json(422);
        var url = await service.Client.Start("/v1/fits/vine", fit);
        Assert.True(
            JsonNode.DeepEquals(direct, (await service.Client.Until(url, "failed"))["error"])
        );
        await service.Get($"{url}/result").Problem(422, "constant-column", "perils[0]");
    }

    [Theory]
    [InlineData("wait=10, Respond-Async; x=1", 202)]
    [InlineData("return=minimal", 200)]
    public async Task The_preference_is_read_from_a_list(string prefer, int status) =>
        await service.Post($"{Home}/samples", new { count = 1 }, ("Prefer", prefer)).Json(status);

    [Fact]
    public async Task Bad_ids_and_filters_are_named()
    {
        await service.Delete("/v1/jobs/none").Problem(404, "job-not-found", null, "none");
        await service
            .Get("/v1/jobs?status=done")
            .Problem(400, "invalid-query", "status", "succeeded");
    }

    [Fact]
    public async Task A_direct_request_that_would_take_too_long_is_pointed_to_the_header()
    {
        using var strict = new Service(("Limits:DirectSeconds", "1"), ("Limits:Threads", "1"));
        await strict
            .Post("/v1/models/home/versions", new { document = HomeService.Document })
            .Json(201);
        await strict.Upload(HomeBook.Csv(20_000), "?id=book").Json(201);
        var predictions = new { flood = new { claimProbability = "p_flood" } };
        var given = new[] { new { peril = "flood", aboveAmount = 0 } };
        (string Path, object Body)[] requests =
        [
            ($"{Home}/aggregate", Endless),
            ($"{Home}/quotes/batch", new { datasetId = "book", terms = new { deductible = 500 } }),
            ($"{Home}/samples", new { count = 2_000_000 }),
            (
                $"{Home}/conditional-expectation",
                new
                {
                    target = "fire",
                    given,
                    method = "accept-reject",
                    simulations = 20_000_000,
                }
            ),
            (
                "/v1/fits/vine",
                new
                {
                    model = "m",
                    datasetId = "book",
                    perils = HomeBook.Perils,
                    predictions,
                }
            ),
            (
                "/v1/fits/copula",
                new
                {
                    datasetId = "book",
                    columns = new[] { "flood", "storm" },
                    replicates = 1000,
                }
            ),
            ("/v1/copulas/sample", $$"""{"copula": {{Clayton}}, "count": 1e7}"""),
        ];
        foreach (var (path, body) in requests)
        {
            await strict
                .Post(path, body)
                .Problem(
                    422,
                    "job-required",
                    null,
                    "Prefer: respond-async",
                    "Limits__DirectSeconds"
                );
            await strict.Delete(await strict.Client.Start(path, body)).Json();
        }

        await strict.Post($"{Home}/quotes/batch", new { datasetId = "book" }).Json();
    }

    [Theory]
    [InlineData($"{Home}/aggregate", """{"policies": 1000, "scenarios": 20000}""")]
    [InlineData($"{Home}/quotes/batch", """{"datasetId": "book"}""")]
    [InlineData(
        "/v1/fits/vine",
        """{"model": "m", "datasetId": "book", "perils": ["flood", "subsidence", "storm", "fire", "theft"]}"""
    )]
    public async Task Progress_rises_to_the_end_in_small_steps(string path, string body)
    {
        using var oneThread = new Stocked(("Limits:Threads", "1"));
        await oneThread.InitializeAsync();
        await oneThread.Occupy();

        // A job publishes its progress only a few times a second, so this runs a queued one itself
        // and hears every report.
        var id = Path.GetFileName(await oneThread.Client.Start(path, body));
        var job = await oneThread.Resolve<JobStore>().GetAsync(id, default);
        var reports = new List<double> { 0 };
        var attempt = await oneThread.Resolve<JobStore>().StartAsync(id, Job.AnswerStep, default);
        await oneThread.Resolve<JobSteps>().AnswerAsync(job, attempt!, reports.Add, default);

        Assert.All(reports.Zip(reports.Skip(1)), step =>
            Assert.InRange(step.Second - step.First, -1e-12, 0.15)
        );
        Assert.InRange(reports[^1], 0.95, 1 + 1e-12);
    }

    [Fact]
    public async Task Shards_of_two_different_portfolios_are_never_mixed()
    {
        await service.Upload("exposure\n1\n1\n1\n1\n1\n", "?id=swapped").Json(201);
        var ahead = await service.Occupy();
        var url = await service.Client.Start(
            Aggregate,
            new
            {
                portfolio = new { datasetId = "swapped", exposure = "exposure" },
                scenarios = 12_000_000,
            }
        );
        await service.Delete("/v1/datasets/swapped");
        await service.Upload("exposure\n1\n1\n1\n1\n0.99\n", "?id=swapped").Json(201);

        await service.Delete(ahead).Json();
        Assert.Equal(
            "job-input-changed",
            (await service.Client.Until(url, "failed")).Text("error.code")
        );
    }

    [Theory]
    [InlineData(
        "/v1/fits/vine",
        """{"model": "pinned", "datasetId": "#", "perils": ["flood", "storm"]}"""
    )]
    [InlineData("/v1/fits/copula", """{"datasetId": "#", "columns": ["flood", "storm"]}""")]
    [InlineData($"{Home}/score", """{"datasetId": "#"}""")]
    [InlineData($"{Home}/quotes/batch", """{"datasetId": "#"}""")]
    [InlineData($"{Home}/aggregate", """{"portfolio": {"datasetId": "#"}, "scenarios": 10}""")]
    [InlineData(
        "/v1/simulations",
        """{"steps": [{"variable": "x", "datasetId": "#", "column": "flood"}]}"""
    )]
    public async Task A_queued_job_refuses_another_file_under_its_dataset_s_id_and_takes_the_same_one(
        string path,
        string body
    )
    {
        // The job ahead holds the instance's only place for a job until it is cancelled.
        var ahead = await service.Occupy();
        var replaced = await StartThenUploadAgainAsync(rows: 301);
        var restored = await StartThenUploadAgainAsync(rows: 300);
        await service.Delete(ahead).Json();

        Assert.Equal(
            "job-input-changed",
            (await service.Client.Until(replaced, "failed")).Text("error.code")
        );
        Assert.Equal(200, (await service.Client.Result(restored)).Status);

        async Task<string> StartThenUploadAgainAsync(int rows)
        {
            var id = await service.Dataset(HomeBook.Csv(300));
            var url = await service.Client.Start(
                path,
                body.Replace("#", id, StringComparison.Ordinal)
            );
            await service.Delete($"/v1/datasets/{id}");
            await service.Upload(HomeBook.Csv(rows), $"?id={id}").Json(201);
            return url;
        }
    }

    [Fact]
    public async Task Swagger_shows_the_header_and_the_202()
    {
        var aggregate = (await service.Get("/swagger/v1/swagger.json").Json()).At(
            "paths./v1/models/{name}/versions/{ref}/aggregate.post"
        )!;
        Assert.Contains(aggregate.Items("parameters"), parameter =>
            parameter.Text("name") == "Prefer"
        );
        Assert.Equal(
            "#/components/schemas/JobResponse",
            aggregate.Text("responses.202.content.application/json.schema.$ref")
        );
    }

    /// <summary>
    /// The service with the models <c>home</c> and <c>pair</c>, and the datasets <c>book</c> and
    /// <c>motor</c>.
    /// </summary>
    public sealed class Stocked : Service, IAsyncLifetime
    {
        public Stocked()
            : this(settings: []) { }

        internal Stocked(params (string, string)[] settings)
            : base(settings) { }

        public Task InitializeAsync() =>
            Task.WhenAll(
                Post("/v1/models/home/versions", new { document = HomeService.Document }).Json(201),
                Post(PairVersions, Import).Json(201),
                Upload(MotorBook.Csv(3000), "?id=motor").Json(201),
                Upload(HomeBook.Csv(3000), "?id=book").Json(201)
            );

        public Task DisposeAsync() => Task.CompletedTask;
    }
}
