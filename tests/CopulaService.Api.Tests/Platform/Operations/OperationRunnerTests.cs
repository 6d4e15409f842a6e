using System.Text.Json.Nodes;
using CopulaService.Api.Demo;
using CopulaService.Api.Features.Portfolios;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Tests.Platform.Jobs;
using CopulaService.Infrastructure.Databases;
using static CopulaService.Api.Tests.Platform.Jobs.JobCalls;

namespace CopulaService.Api.Tests.Platform.Operations;

public sealed class OperationRunnerTests
{
    private const string Home = "/v1/models/home/versions/1";

    private const string Motor = """
        "datasetId": "motor", "frequency": {"family": "poisson"}, "severity": {"family": "gamma"},
        "columns": {"claimCount": "claims", "averageSeverity": "severity",
                    "expectedCount": "expected_count", "expectedSeverity": "expected_severity"}
        """;

    private static readonly (string, string) OneTurn = ("Limits:HeavyRequests", "1");

    [Fact]
    public async Task A_full_queue_answers_503_until_the_work_ahead_is_done()
    {
        using var service = new Service(OneTurn, ("Limits:QueuedRequests", "1"));
        using var measured = new Measurements(service);
        var turn = await service.TakeTurn();
        var queued = service.Upload("a\n1\n");
        await Eventually(() => measured.Gauge("copula.turns.waiting") == 1);

        var refused = service.Upload("a\n1\n");
        await refused.Problem(503, "busy", null, "Limits__QueuedRequests");
        Assert.NotNull((await refused).Headers.RetryAfter);
        Assert.Equal(1, measured.Gauge("copula.turns.running"));

        turn.Dispose();
        await queued.Json(201);
    }

    [Fact]
    public async Task A_plan_computes_away_from_the_thread_pool()
    {
        using var service = new Service();
        var plan = Plan.Computing(Cost.None, _ => Thread.CurrentThread.IsThreadPoolThread);

        Assert.False(
            await service.Resolve<OperationRunner>().ExecuteAsync(plan, new(new("ann")), default)
        );
    }

    [Fact]
    public async Task No_request_reads_a_row_before_its_turn()
    {
        using var service = new JobRouteTests.Stocked(OneTurn);
        await service.InitializeAsync();
        await service
            .Post("/v1/fits/frequency-severity", $$"""{"model": "motor", {{Motor}}}""")
            .Json(201);
        using var measured = new Measurements(service);

        // With its cells gone, a dataset still opens, but reading it is a 404.
        await service
            .Resolve<Database>()
            .WriteAsync(
                connection => connection.ExecuteAsync("DELETE FROM dataset_chunks"),
                default
            );
        var turn = await service.TakeTurn();
        var corrections = new
        {
            datasetId = "motor",
            columns = new
            {
                expectedCount = "expected_count",
                expectedSeverity = "expected_severity",
            },
        };
        Task<Reply>[] requests =
        [
            service.Post(
                "/v1/fits/vine",
                new
                {
                    model = "m",
                    datasetId = "book",
                    perils = HomeBook.Perils,
                }
            ),
            service.Post(
                "/v1/fits/copula",
                new { datasetId = "book", columns = HomeBook.Perils.Take(2) }
            ),
            service.Post("/v1/fits/frequency-severity", $$"""{"model": "m", {{Motor}}}"""),
            service.Post("/v1/dependence-tests", $"{{{Motor}}}"),
            service.Post($"{Home}/score", new { datasetId = "book" }),
            service.Post(
                $"{Home}/aggregate",
                new { portfolio = new { datasetId = "book", exposure = "exposure" } }
            ),
            service.Post("/v1/models/motor/versions/1/corrections", corrections),
            service.Post(
                "/v1/simulations",
                new
                {
                    steps = new[]
                    {
                        new
                        {
                            variable = "x",
                            datasetId = "book",
                            column = "flood",
                        },
                    },
                }
            ),
            service.Get("/v1/models/motor/comparison?datasetId=motor"),
        ];

        await Eventually(() =>
            measured.Gauge("copula.turns.waiting") == requests.Length
            || requests.Any(request => request.IsCompleted)
        );
        Assert.DoesNotContain(requests, request => request.IsCompleted);
        turn.Dispose();
        await Assert.AllAsync(requests, request => request.Problem(404, "dataset-not-found"));
    }

    [Fact]
    public async Task A_conditional_expectation_takes_a_turn_unless_it_is_sure_to_be_quick()
    {
        using var service = new Service(OneTurn, ("Limits:QueuedRequests", "0"));
        await ImportChainAsync(service);
        using var turn = await service.TakeTurn();

        await service.Post(Chain("conditional-expectation"), Expectation("p01")).Json();
        await service
            .Post(Chain("conditional-expectation"), Expectation("p39"))
            .Problem(503, "busy");
        await service
            .Post(Chain("conditional-expectation"), Expectation("p01", "p39"))
            .Problem(503, "busy");
    }

    [Fact]
    public async Task Long_expectations_comparisons_diagnostics_and_reports_must_be_jobs()
    {
        using var service = new Service(("Limits:DirectSeconds", "1"), ("Limits:Threads", "1"));
        await ImportChainAsync(service);
        string[] paths = ["/v1/models/chain/comparison", Chain("diagnostics"), Chain("report")];

        await service
            .Post(Chain("conditional-expectation"), Expectation("p39"))
            .Problem(422, "job-required");
        await Assert.AllAsync(paths, path =>
            service.Get(path).Problem(422, "job-required", null, "Prefer: respond-async")
        );

        // The job leaves the vine's measures in the cache, so the direct call is then quick.
        var job = await service.Get(paths[0], Async).Json(202);
        var result = await service.Client.Result($"/v1/jobs/{job.Text("id")}");
        Assert.Equal((await service.Get(paths[0])).Body, result.Body);
    }

    [Fact]
    public async Task A_comparison_counts_the_cost_of_its_scores()
    {
        using var service = new Service(("Limits:DirectSeconds", "1"), ("Limits:Threads", "1"));
        await service.Post(PairVersions, Import).Json(201);
        var rows = Enumerable.Range(1, 600_000).Select(row => $"{row},{row * 37 % 100_003}");
        var datasetId = await service.Dataset(string.Join('\n', rows.Prepend("a,b")));

        await service.Get("/v1/models/pair/comparison").Json();
        await service
            .Get($"/v1/models/pair/comparison?datasetId={datasetId}")
            .Problem(422, "job-required");
    }

    [Theory]
    [InlineData(20, 200)]
    [InlineData(2000, 422)]
    public async Task A_fit_to_joint_claims_is_costed_by_the_rows_that_have_both(
        int joint,
        int status
    )
    {
        using var service = new Service(("Limits:DirectSeconds", "1"), ("Limits:Threads", "1"));

        // Each column has 2,000 claims among 5,000 rows, so the summary is the same however many
        // coincide.
        var rows = Enumerable
            .Range(0, 5000)
            .Select(row =>
                $"{(row < 2000 ? row + 1 : 0)},{(row >= 2000 - joint && row < 4000 - joint ? 1 + row * 37 % 4001 : 0)}"
            );
        var datasetId = await service.Dataset(string.Join('\n', rows.Prepend("a,b")));
        var fit = new
        {
            datasetId,
            columns = new[] { "a", "b" },
            rows = "both-positive",
            families = new[] { "frank" },
            replicates = 1000,
        };

        Assert.Equal(
            status == 422 ? "job-required" : null,
            (string?)(await service.Post("/v1/fits/copula", fit).Json(status))["code"]
        );
    }

    [Fact]
    public async Task A_repeated_fit_gets_its_first_version_without_a_turn_or_its_dataset()
    {
        using var service = new Service(OneTurn, ("Limits:QueuedRequests", "0"));
        var fit = new
        {
            model = "m",
            datasetId = await service.Dataset(HomeBook.Csv(2000)),
            perils = HomeBook.Perils.Take(2),
        };
        var first = await service.Post("/v1/fits/vine", fit, ("Idempotency-Key", "once"));
        await service.Delete($"/v1/datasets/{fit.datasetId}");
        using var turn = await service.TakeTurn();

        var second = await service.Post("/v1/fits/vine", fit, ("Idempotency-Key", "once"));

        Assert.Equal(
            (201, first.Body, first.Headers.Location),
            (second.Status, second.Body, second.Headers.Location)
        );
    }

    [Fact]
    public async Task A_repeat_that_queued_behind_its_original_is_not_run_again()
    {
        using var service = new Service(OneTurn);
        var fit = new
        {
            model = "m",
            datasetId = await service.Dataset(HomeBook.Csv(2000)),
            perils = HomeBook.Perils.Take(2),
        };
        using var before = await service.TakeTurn();
        var first = service.Post("/v1/fits/vine", fit, ("Idempotency-Key", "once"));
        await service.UntilWaiting(1);
        var between = service.TakeTurn();
        var second = service.Post("/v1/fits/vine", fit, ("Idempotency-Key", "once"));
        await service.UntilWaiting(3);

        // Without its dataset, the repeat would fail if it were fitted.
        before.Dispose();
        using (await between)
        {
            await service.Delete($"/v1/datasets/{fit.datasetId}");
        }

        Assert.Equal(
            (await first.Json(201)).ToJsonString(),
            (await second.Json(201)).ToJsonString()
        );
    }

    [Fact]
    public async Task A_stream_reads_its_items_in_a_turn_and_hands_over_results_outside_one()
    {
        using var service = new Service();
        var turns = service.Resolve<Turns>();
        var run = new RunContext(new(new("ann")), turns, service.Resolve<Limits>(), default);
        var items = AsyncEnumerable.Range(0, 1100).Select(_ => turns.Running);

        var seen = await run.Stream(items, 1100, running => running)
            .Select(running => (WhenRead: running, WhenWritten: turns.Running))
            .ToListAsync();

        Assert.Equal(Enumerable.Repeat((1L, 0L), 1100), seen);
    }

    [Fact]
    public async Task Shards_that_start_together_read_their_portfolio_once()
    {
        using var service = new Service();
        await service.Post(PairVersions, Import).Json(201);
        var datasetId = await service.Dataset(HomeBook.Csv(20_000));
        var request = new OnVersion<AggregateRequest>(
            new("pair", "1"),
            new(Portfolio: new(datasetId, "exposure"), Scenarios: 10)
        );
        var (runner, invocation) = (service.Resolve<OperationRunner>(), new Invocation(new("ann")));
        var plan = await runner.CheckAsync(
            service.Resolve<SimulatePortfolio>(),
            request,
            invocation,
            default
        );
        var shard = new Plan<byte[]>(Cost.None, run => plan.Shards!.RunAsync(0, run));

        // SQLite never yields, so the first shard reads its rows at once. This scheduler then keeps
        // it from going on until the second has started, by when the rows are gone.
        var oneAtATime = new TaskFactory(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
        var outputs = await oneAtATime
            .StartNew(async () =>
            {
                var first = runner.ExecuteAsync(shard, invocation, default);
                await service
                    .Resolve<Database>()
                    .WriteAsync(
                        connection => connection.ExecuteAsync("DELETE FROM dataset_chunks"),
                        default
                    );
                return await Task.WhenAll(first, runner.ExecuteAsync(shard, invocation, default));
            })
            .Unwrap();

        Assert.Equal(outputs[0], outputs[1]);
    }

    [Fact]
    public void Every_operation_has_a_name_of_its_own()
    {
        using var service = new Service();
        var names = service
            .Resolve<IEnumerable<IOperation>>()
            .Select(operation => operation.Name)
            .ToList();

        Assert.Contains("fit-vine", names);
        Assert.Distinct(names);
    }

    private static string Chain(string route) => $"/v1/models/chain/versions/1/{route}";

    private static object Expectation(params string[] given) =>
        new { target = "p00", given = given.Select(peril => new { peril, aboveAmount = 0 }) };

    /// <summary>Forty perils, each joined to the next.</summary>
    private static Task<JsonNode> ImportChainAsync(Service service)
    {
        string[] perils = [.. Enumerable.Range(0, 40).Select(i => $"p{i:00}")];
        var copula = new { family = "clayton", parameters = new { theta = 1 } };
        var marginal = new
        {
            claimProbability = 0.5,
            severity = new { family = "lomax", parameters = new { shape = 5, scale = 9 } },
        };
        var edges = perils.Zip(perils[1..], (first, second) =>
            new { perils = new[] { first, second }, copula }
        );
        var document = new
        {
            kind = "vine",
            vine = new { perils, edges },
            marginals = perils.ToDictionary(peril => peril, _ => marginal),
        };
        return service.Post("/v1/models/chain/versions", new { document }).Json(201);
    }
}
