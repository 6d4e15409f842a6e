using System.Text.Json;
using CopulaService.Api.Demo;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Jobs;
using Quartz;
using static CopulaService.Api.Tests.Platform.Jobs.JobCalls;

namespace CopulaService.Api.Tests.Platform.Jobs;

public sealed class SqliteJobTests : JobContract
{
    protected override string ConnectionString() => "";
}

public sealed class PostgresJobTests(PostgresServer server)
    : JobContract,
        IClassFixture<PostgresServer>
{
    protected override string ConnectionString()
    {
        Skip.If(PostgresServer.SkipReason is not null, PostgresServer.SkipReason);
        return server.CreateDatabase();
    }
}

/// <summary>What jobs do on either database.</summary>
public abstract class JobContract
{
    private const string Samples = $"{PairVersions}/1/samples";
    private const string Few = """{"count": 5}""";

    private static readonly (string, string) Key = ("Idempotency-Key", "once");
    private static readonly (string, string) OneTurn = ("Limits:HeavyRequests", "1");
    private static readonly object Fit = new
    {
        model = "fitted",
        datasetId = "book",
        perils = new[] { "flood", "storm" },
    };

    [SkippableFact]
    public async Task A_result_of_many_chunks_is_the_direct_answer_in_JSON_and_in_CSV()
    {
        using var service = await StartAsync();
        const string Many = """{"count": 60000, "scale": "uniform"}""";
        var (direct, csv) = (
            await service.Post(Samples, Many),
            await service.Post(Samples, Many, ("Accept", "text/csv"))
        );
        Assert.InRange(csv.Body.Length, 2 << 20, 3 << 20);

        var url = await service.Client.Start(Samples, Many);
        Assert.Equal(direct.Body, (await service.Client.Result(url)).Body);
        using var job = JsonDocument.Parse((await service.Get(url)).Body);
        Assert.Equal(direct.Body, job.RootElement.GetProperty("result").GetRawText());

        url = await service.Client.Start(Samples, Many, ("Accept", "text/csv"));
        var table = await service.Client.Result(url);
        Assert.Equal((csv.Body, "text/csv"), (table.Body, table.MediaType));
        Assert.Equal(csv.Headers.GetValues("Model-Hash"), table.Headers.GetValues("Model-Hash"));
        Assert.Null((await service.Get(url).Json())["result"]);
    }

    [SkippableFact]
    public async Task Cancelling_frees_the_only_turn_and_drops_the_work()
    {
        using var service = await StartAsync(
            OneTurn,
            ("Limits:QueuedJobs", "2"),
            ("Limits:PolicyYears", "10000000000000000")
        );

        // One shard of this takes hours, so only cancelling can free the turn before the deadline.
        var running = await service.Client.Start(
            Aggregate,
            """{"policies": 1e9, "scenarios": 1e7}"""
        );
        await service.Client.Until(running, "running");
        await Eventually(() => service.Resolve<Turns>().Running == 1);
        var queued = await service.Client.Start(Aggregate, Endless);
        await service
            .Post(Samples, Few, Async)
            .Problem(429, "too-many-jobs", null, "Limits__QueuedJobs");
        await service.Get($"{queued}/result").Problem(409, "job-unfinished");

        Assert.Equal("cancelled", (await service.Delete(queued).Json()).Text("status"));
        Assert.Equal("cancelled", (await service.Delete(running).Json()).Text("status"));
        await service.Client.Result(await service.Client.Start(Samples, Few));

        Assert.Null((await service.Get(queued).Json())["startedAt"]);
        Assert.Equal(0, (await service.Get(running).Json()).Number("shardsDone"));
        await service.Get($"{running}/result").Problem(409, "job-cancelled");
    }

    [SkippableFact]
    public async Task A_short_job_passes_the_waiting_shards_of_a_long_one()
    {
        using var service = await StartAsync(OneTurn);
        using var first = await service.TakeTurn();
        var longer = await service.Client.Start(Aggregate, OfShards(50));
        await service.UntilWaiting(1);
        var shorter = await service.Client.Start(Samples, Few);

        // Only two steps get the turn: the shard that had started already, and whichever comes
        // next.
        using var second = await service.LendTurn(first);
        using var third = await service.LendTurn(second);

        await service.Client.Result(shorter);
        Assert.Equal(1, (await service.Get(longer).Json()).Number("shardsDone"));
        Assert.Equal("cancelled", (await service.Delete(longer).Json()).Text("status"));
    }

    [SkippableFact]
    public async Task A_shard_that_starts_offers_the_next_in_its_lane()
    {
        // Without the turn, the first shard can start but not finish.
        using var service = await StartAsync(OneTurn);
        using var turn = await service.TakeTurn();
        var id = Path.GetFileName(await service.Client.Start(Aggregate, Endless));
        var scheduler = await service.Resolve<ISchedulerFactory>().GetScheduler();
        await Eventually(async () =>
            await scheduler.Exists(new TriggerKey($"{JobQueue.Lanes}", id))
        );
        Assert.False(await scheduler.Exists(new TriggerKey($"{2 * JobQueue.Lanes}", id)));
        Assert.True(await scheduler.Exists(new TriggerKey($"{JobQueue.Lanes - 1}", id)));
    }

    [SkippableFact]
    public async Task A_queued_job_keeps_its_version_when_the_alias_moves_and_survives_a_restart()
    {
        using var service = await StartAsync();
        await service.Put("/v1/models/pair/aliases/live", new { version = 1 }).Json();
        var ahead = await service.Occupy();
        var url = await service.Client.Start($"{PairVersions}/live/samples", Few);
        await service.Post(PairVersions, Import).Json(201);
        await service.Put("/v1/models/pair/aliases/live", new { version = 2 }).Json();

        service.Restart();
        Assert.Equal("running", (await service.Get(ahead).Json()).Text("status"));
        await service.Delete(ahead).Json();
        var job = await service.Client.Until(url, "succeeded");
        Assert.Equal(
            (1, 1, "anonymous"),
            (job.Number("version"), job.Number("result.model.version"), job.Text("createdBy"))
        );
    }

    [SkippableFact]
    public async Task One_key_gives_one_job_and_one_version_whether_sent_directly_or_not()
    {
        using var service = await StartAsync();
        await service.Upload(HomeBook.Csv(2000), "?id=book").Json(201);
        var urls = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => service.Client.Start("/v1/fits/vine", Fit, Key))
        );
        var result = await service.Client.Result(Assert.Single(urls.Distinct()));

        var direct = await service.Post("/v1/fits/vine", Fit, Key);
        Assert.Equal(
            (direct.Body, direct.Headers.Location),
            (result.Body, result.Headers.Location)
        );
        Assert.Single((await service.Get("/v1/models/fitted/versions").Json()).Items());
        await service
            .Post(Samples, Few, Async, Key)
            .Problem(422, "idempotency-key-reused", "Idempotency-Key");
    }

    [SkippableFact]
    public async Task A_fit_that_dies_after_storing_its_version_cannot_be_cancelled_and_stores_no_other()
    {
        using var service = await StartAsync();
        await service.Upload(HomeBook.Csv(2000), "?id=book").Json(201);
        var ahead = await service.Occupy();
        var url = await service.Client.Start("/v1/fits/vine", Fit);

        // All that a first attempt does, except to record its answer.
        var (store, id) = (service.Resolve<JobStore>(), Path.GetFileName(url));
        var attempt = await store.StartAsync(id, Job.AnswerStep, default);
        var job = await store.GetAsync(id, default);
        await service.Resolve<JobSteps>().AnswerAsync(job, attempt!, _ => { }, default);
        Assert.Single((await service.Get("/v1/models/fitted/versions").Json()).Items());
        Assert.Equal("running", (await service.Delete(url).Json()).Text("status"));

        await service.Delete(ahead).Json();
        Assert.Equal(1, (await service.Client.Result(url)).Json().Number("version"));
        Assert.Single((await service.Get("/v1/models/fitted/versions").Json()).Items());
    }

    [SkippableFact]
    public async Task A_cancelled_job_can_no_longer_change_the_registry()
    {
        using var service = await StartAsync();
        var url = await service.Client.Start(Aggregate, Endless);
        await service.Delete(url).Json();
        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            service
                .Resolve<IModelRegistry>()
                .MoveAliasAsync(
                    "pair",
                    "live",
                    new(1),
                    new("anonymous", Job: Path.GetFileName(url))
                )
        );
        await service.Get("/v1/models/pair/aliases/live").Problem(404, "alias-not-found");
    }

    [SkippableFact]
    public async Task Rival_attempts_at_a_shard_count_once_and_endless_attempts_fail_the_job()
    {
        using var service = await StartAsync();
        var ahead = await service.Occupy();
        var url = await service.Client.Start(Aggregate, OfShards(2));
        var (store, id) = (service.Resolve<JobStore>(), Path.GetFileName(url));

        var rivals = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => store.StartAsync(id, 0, default))
        );
        await Task.WhenAll(
            rivals.Select(rival =>
                store.CompleteShardAsync(new(rival!, 0), $"rival-{rival!.Attempt}", default)
            )
        );
        Assert.Equal(1, (await service.Get(url).Json()).Number("shardsDone"));

        await Task.WhenAll(
            Enumerable.Range(0, JobRunner.MaxAttempts).Select(_ => store.StartAsync(id, 1, default))
        );
        await service.Delete(ahead).Json();
        Assert.Equal(
            "job-interrupted",
            (await service.Client.Until(url, "failed")).Text("error.code")
        );
    }

    [SkippableFact]
    public async Task Shutdowns_do_not_count_as_a_step_s_crashes()
    {
        using var service = await StartAsync();
        var id = Path.GetFileName(await service.Occupy());

        for (var start = 2; start <= JobRunner.MaxAttempts + 1; start++)
        {
            service.Restart();
            await Eventually(async () => await StartsAsync() >= start);
        }

        // A step that was refused its start would have failed the job by the time that a later one
        // has run.
        var later = await service.Client.Start(Samples, Few);
        await service.Delete($"/v1/jobs/{id}").Json();
        await service.Client.Result(later);
        Assert.Equal("cancelled", (await service.Get($"/v1/jobs/{id}").Json()).Text("status"));
        Assert.Equal(JobRunner.MaxAttempts, await StartsAsync("excused_starts"));

        async Task<int> StartsAsync(string column = "starts")
        {
            await using var connection = await service.Resolve<Database>().OpenAsync(default);
            return await connection.SingleAsync<int>(
                $"SELECT {column} FROM job_steps WHERE job_id = @id",
                new { id }
            );
        }
    }

    [SkippableFact]
    public async Task Jobs_are_listed_in_pages_and_expire_with_all_they_stored_only_once_finished()
    {
        using var service = await StartAsync(("Limits:JobHours", "1"));
        var (old, recent) = (
            await service.Client.Start(Samples, Few),
            await service.Client.Start(Samples, Few)
        );
        await Task.WhenAll(service.Client.Result(old), service.Client.Result(recent));
        var running = await service.Occupy();

        var first = await service.Get("/v1/jobs?limit=2").Json();
        var second = await service.Get($"/v1/jobs?limit=2&cursor={first.Text("next")}").Json();
        Assert.Equal(
            [old, recent, running],
            first.Items().Concat(second.Items()).Select(job => $"/v1/jobs/{job.Text("id")}")
        );
        Assert.Equal((null, null), (first.At("items.0.result"), second["next"]));
        Assert.Single(
            (await service.Get("/v1/jobs?status=running&author=anonymous").Json()).Items()
        );
        Assert.Equal("succeeded", (await service.Delete(old).Json()).Text("status"));

        await using var connection = await service.Resolve<Database>().OpenAsync(default);
        var then = new { At = DateTime.UtcNow.AddMinutes(-61), Id = Path.GetFileName(old) };
        await connection.ExecuteAsync("UPDATE jobs SET created_at = @At", then);
        await connection.ExecuteAsync("UPDATE jobs SET finished_at = @At WHERE id = @Id", then);
        await service.Resolve<JobUpkeep>().RunOnceAsync(default);

        await service.Get(old).Problem(404, "job-not-found", null, "Limits__JobHours");
        Assert.Equal(2, (await service.Get("/v1/jobs").Json()).Items().Length);
        Assert.Equal(
            0,
            await connection.SingleAsync<long>(
                "SELECT COUNT(*) FROM job_chunks WHERE job_id = @Id",
                then
            )
        );
    }

    protected abstract string ConnectionString();

    private async Task<Service> StartAsync(params (string, string)[] settings)
    {
        var service = new Service([
            ("ConnectionStrings:Registry", ConnectionString()),
            ("Limits:Threads", "1"),
            .. settings,
        ]);
        await service.Post(PairVersions, Import).Json(201);
        return service;
    }
}
