using CopulaService.Api.Platform.Versions;
using static CopulaService.Api.Tests.Platform.Jobs.JobCalls;

namespace CopulaService.Api.Tests.Features.Pricing;

/// <summary>What prices say once their version is rejected or their model is archived.</summary>
public sealed class StandingWarningTests
{
    private const string Rejected = "version-rejected";
    private const string Archived = "model-archived";
    private const string Live = "/v1/models/pair/aliases/live";

    private const string Simulation = """
        {"simulations": 100, "steps": [
          {"variable": "x",
           "distribution": {"family": "gamma", "parameters": {"shape": 2, "scale": 1}}},
          {"variable": "y",
           "distribution": {"family": "gamma", "parameters": {"shape": 3, "scale": 1}}},
          {"applyModel": {"name": "demo-spare", "ref": "staging"}, "to": ["x", "y"]}]}
        """;

    [Fact]
    public async Task Every_priced_answer_warns_for_as_long_as_the_decision_stands()
    {
        const string Spare = "/v1/models/demo-spare/versions";
        const string Batch = """{"quotes": [{}]}""";
        const string Aggregate = """{"policies": 100, "scenarios": 100}""";
        const string Policies = """{"policies": [{"expectedCount": 0.1, "expectedSeverity": 9}]}""";
        const string Corrections = "/v1/models/motor/versions/production/corrections";
        const string Question = """
            {"target": "flood", "given": [{"peril": "subsidence", "aboveAmount": 0}]}
            """;
        using var demo = Service.WithDemo();
        (string Path, string Body, string Warnings)[] requests =
        [
            ($"{Spare}/staging/quotes", "{}", "warnings"),
            ($"{Spare}/1/quotes", "{}", "warnings"),
            ($"{Spare}/latest/quotes/batch", Batch, "items.0.warnings"),
            ($"{Spare}/1/conditional-expectation", Question, "warnings"),
            ($"{Spare}/1/samples", """{"count": 1}""", "warnings"),
            ($"{Spare}/1/samples", """{"count": 1, "scale": "uniform"}""", "warnings"),
            ($"{Spare}/1/aggregate", Aggregate, "warnings"),
            (Corrections, Policies, "warnings"),
            ("/v1/simulations", Simulation, "warnings"),
        ];

        await AllWarnOf();
        await ForBothModels(model => Review(demo, model, "reject"));
        await AllWarnOf(Rejected);
        await ForBothModels(model => SetStatus(demo, model, "archived"));
        await AllWarnOf(Rejected, Archived);
        var csv = await demo.Post($"{Spare}/1/quotes/batch", Batch, ("Accept", "text/csv"));
        Assert.Contains(
            Rejected,
            csv.Headers.GetValues("Warning-Codes").Single(),
            StringComparison.Ordinal
        );
        await ForBothModels(model => Review(demo, model, "approve"));
        await AllWarnOf(Archived);
        await ForBothModels(model => SetStatus(demo, model, "active"));
        await AllWarnOf();

        static Task ForBothModels(Func<string, Task> change) =>
            Task.WhenAll(change("demo-spare"), change("motor"));

        async Task AllWarnOf(params string[] expected)
        {
            await Assert.AllAsync(requests, async request =>
            {
                var answer = await demo.Post(request.Path, request.Body).Json();
                Assert.Equal(expected, OnStanding(answer.WarningCodes(request.Warnings)));
            });
            var diagnostics = await demo.Get($"{Spare}/1/diagnostics").Json();
            Assert.Equal(expected, OnStanding(diagnostics.WarningCodes()));
            var report = (await demo.Get($"{Spare}/1/report")).Body;
            Assert.Equal(
                expected,
                new[] { Rejected, Archived }.Where(code =>
                    report.Contains(code, StringComparison.Ordinal)
                )
            );
        }
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Another_instance_follows_each_decision(bool postgres)
    {
        using var store = new Store(postgres);
        using var here = store.Open();
        using var there = store.Open();
        await here.Post(PairVersions, Import).Json(201);
        await here.Put(Live, new { version = 1 }).Json();
        Assert.Empty(await Warnings(there, "live"));

        await Review(here, "pair", "reject");
        await SetStatus(here, "pair", "archived");
        await Eventually(async () => await Warnings(there, "live") is [Rejected, Archived]);

        await Review(there, "pair", "approve");
        await SetStatus(there, "pair", "active");
        await Eventually(async () => await Warnings(here, "1") is []);

        await here.Delete(Live);
        await Eventually(async () => (await Quote(there, "live")).Status == 404);
        await there.Put(Live, new { version = 1, expectedVersion = 0 }).Json();
        Assert.Equal(1, (await Quote(here, "live").Json()).Number("model.version"));
    }

    [PostgresFact]
    public async Task The_warnings_outlast_a_restart_and_need_no_database()
    {
        using var server = new PostgresServer();
        using var service = new Service(
            ("ConnectionStrings:Registry", server.CreateDatabase()),
            ("Serilog:MinimumLevel:Default", "Fatal")
        );
        await service.Post(PairVersions, Import).Json(201);
        await service.Put(Live, new { version = 1 }).Json();
        await Review(service, "pair", "reject");
        service.Restart();

        // No quote has seen this change by the time that the database stops.
        await SetStatus(service, "pair", "archived");
        server.Stop();

        Assert.Equal([Rejected, Archived], await Warnings(service, "live"));
        Assert.Equal([Rejected, Archived], await Warnings(service, "1"));
    }

    [Fact]
    public async Task A_rejection_touches_no_other_version_and_is_not_rebuilt_for_each_quote()
    {
        using var service = new Service();
        await service.Post(PairVersions, Import).Json(201);
        await service.Post(PairVersions, Import).Json(201);
        await Review(service, "pair", "reject");

        Assert.Equal([Rejected], await Warnings(service, "1"));
        Assert.Empty(await Warnings(service, "2"));
        var versions = service.Resolve<VersionCache>();
        Assert.Same(
            await versions.GetAsync("pair", "1", default),
            await versions.GetAsync("pair", "1", default)
        );
    }

    private static string[] OnStanding(string[] codes) =>
        [.. codes.Where(code => code is Rejected or Archived)];

    private static Task<Reply> Quote(Service service, string reference) =>
        service.Post($"{PairVersions}/{reference}/quotes", "{}");

    private static async Task<string[]> Warnings(Service service, string reference) =>
        OnStanding((await Quote(service, reference).Json()).WarningCodes());

    private static async Task Review(Service service, string model, string decision) =>
        await service.Post($"/v1/models/{model}/versions/1/reviews", new { decision }).Json(201);

    private static async Task SetStatus(Service service, string model, string status) =>
        await service.Put($"/v1/models/{model}/status", new { status }).Json();
}
