using System.Text.Json.Nodes;
using Dapper;
using Npgsql;
using static CopulaService.Api.Tests.Platform.Jobs.JobCalls;

namespace CopulaService.Api.Tests.Platform.Jobs;

/// <summary>Jobs in real processes, which are killed with SIGKILL.</summary>
public sealed class InstanceTests
{
    [PostgresFact]
    public async Task Two_instances_share_a_job_and_one_finishes_it_to_the_bit_when_the_other_is_killed()
    {
        using var server = new PostgresServer();
        var database = server.CreateDatabase();
        string[] settings = [$"ConnectionStrings:Registry={database}", "Limits:Threads=1"];
        var started = await Task.WhenAll(
            ServiceProcess.StartAsync(settings),
            ServiceProcess.StartAsync(settings)
        );
        using ServiceProcess survivor = started[0],
            victim = started[1];
        await victim.Client.Call(HttpMethod.Post, PairVersions, Import).Json(201);

        var url = await victim.Client.Start(Aggregate, OfShards(8));
        var progress = new List<double>();
        await survivor.Client.Until(url, job =>
            Noted(job)["shardsByInstance"]!.AsObject().Count == 2
        );

        // Two shards under way means that the victim holds one.
        await using var connection = new NpgsqlConnection(database);
        await Eventually(async () =>
            await connection.ExecuteScalarAsync<int>(
                "SELECT COUNT(*) FROM job_steps WHERE attempt IS NULL"
            ) == 2
        );
        victim.Kill();

        // On every thread of a third service, which loads the machine while the cluster recovers.
        using var alone = new Service();
        await alone.Post(PairVersions, Import).Json(201);
        var direct = await alone.Post(Aggregate, OfShards(8));
        var done = await survivor.Client.Until(url, job =>
            Noted(job).Text("status") == "succeeded"
        );

        Assert.Equal(direct.Body, (await survivor.Client.Result(url)).Body);
        Assert.Equal(
            (8, 8),
            (
                done.Number("shardsDone"),
                done["shardsByInstance"]!.AsObject().Sum(instance => (int)instance.Value!)
            )
        );
        Assert.InRange(
            await connection.ExecuteScalarAsync<int>(
                "SELECT SUM(starts) FROM job_steps WHERE step >= 0"
            ),
            8,
            9
        );
        Assert.Equal(progress.Order(), progress);
        Assert.Equal(1, progress[^1]);

        JsonNode Noted(JsonNode job)
        {
            progress.Add(job.Number("progress"));
            return job;
        }
    }

    [Fact]
    public async Task On_the_embedded_store_a_killed_job_goes_on_from_its_last_shard()
    {
        using var folder = new TemporaryFolder();
        string[] settings =
        [
            $"Registry:DataDirectory={folder.Path}",
            "ConnectionStrings:Registry=",
        ];
        using var first = await ServiceProcess.StartAsync([.. settings, "Limits:Threads=1"]);
        await first.Client.Call(HttpMethod.Post, PairVersions, Import).Json(201);
        var url = await first.Client.Start(Aggregate, OfShards(3), ("Accept", "text/csv"));
        await first.Client.Until(url, job => job.Number("shardsDone") > 0);
        first.Kill();

        using var second = await ServiceProcess.StartAsync(settings);
        var result = await second.Client.Result(url);
        Assert.Equal(
            (
                await second.Client.Call(
                    HttpMethod.Post,
                    Aggregate,
                    OfShards(3),
                    ("Accept", "text/csv")
                )
            ).Body,
            result.Body
        );
        Assert.Equal(
            2,
            (await second.Client.Call(HttpMethod.Get, url).Json())["shardsByInstance"]!
                .AsObject()
                .Count
        );
    }

    [Fact]
    public async Task A_direct_client_that_disconnects_gives_up_its_turn()
    {
        using var folder = new TemporaryFolder();
        using var service = await ServiceProcess.StartAsync(
            $"Registry:DataDirectory={folder.Path}",
            "ConnectionStrings:Registry=",
            "Limits:HeavyRequests=1",
            "Limits:QueuedRequests=0",
            "Limits:DirectSeconds=1000000000"
        );
        await service.Client.Call(HttpMethod.Post, PairVersions, Import).Json(201);
        using var client = new CancellationTokenSource();
        Task<HttpResponseMessage>? endless = null;

        // The probe itself may hold the only turn just as the endless request asks for it.
        await Eventually(() =>
        {
            endless = endless is { IsCompleted: false }
                ? endless
                : service.Client.PostAsync(Aggregate, Replies.Content(Endless), client.Token);
            return ProbeAsync(503);
        });
        await client.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless!);
        await Eventually(() => ProbeAsync(200));

        async Task<bool> ProbeAsync(int status) =>
            (
                await service.Client.Call(
                    HttpMethod.Post,
                    $"{PairVersions}/1/samples",
                    new { count = 1 }
                )
            ).Status == status;
    }

    [PostgresFact]
    public async Task A_job_outlasts_a_database_outage()
    {
        using var server = new PostgresServer();
        using var service = new Service(
            ("ConnectionStrings:Registry", server.CreateDatabase()),
            ("Serilog:MinimumLevel:Default", "Fatal")
        );
        await service.Post(PairVersions, Import).Json(201);
        var url = await service.Client.Start(Aggregate, OfShards(3));
        await service.Client.Until(url, "running");

        // The direct request is as long as the job, so the shard under way ends during the outage.
        server.Stop();
        var direct = await service.Post(Aggregate, OfShards(3));
        server.Start();
        await Eventually(async () => (await service.Get(url)).Status == 200);
        Assert.Equal(direct.Body, (await service.Client.Result(url)).Body);
    }
}
