using System.Text.Json;
using System.Text.Json.Nodes;
using CopulaService.Api.Demo;
using CopulaService.Api.Tests.Platform.Jobs;
using Xunit.Abstractions;

namespace CopulaService.Api.Tests.BadInput;

public sealed class EveryOperationTests(ITestOutputHelper output) : IDisposable
{
    private const int LongestProblem = 5000;

    private readonly Service _service = Service.WithDemo();
    private readonly List<string> _faults = [];
    private readonly HashSet<(Operation Operation, string Field, string Change)> _sent = [];
    private readonly SortedDictionary<int, int> _statuses = [];

    [Fact]
    public async Task Bad_input_is_refused_with_a_problem_and_never_fails_the_service()
    {
        await _service.Upload(HomeBook.Csv(2000), "?id=small").Json(201);
        await _service.Upload(MotorBook.Csv(2000), "?id=small-motor").Json(201);
        await _service.Upload(HomeYears.Csv(homes: 50), "?id=small-years").Json(201);
        var records = new PlantedRecords(
            RecordedStudies.MixedRisks(isCompound: true),
            200,
            seed: 1
        );
        await _service.Upload(records.Table(), "?id=records").Json(201);
        await _service.Upload(records.Listing(), "?id=listing").Json(201);
        await _service.Upload("Period,EventId,SampleId,Loss\n2,7,1,30", "?id=periods").Json(201);
        await _service.Post(JobCalls.PairVersions, JobCalls.Import).Json(201);
        var operations = Operation.AllOf(await _service.Get("/swagger/v1/swagger.json").Json());
        var fuller = JsonNode.Parse(ReferenceFiles.Text("fuller-requests.json"))!.AsObject();
        Assert.All(fuller, route =>
            Assert.Contains(operations, operation => operation.Serves(route.Key))
        );

        foreach (var operation in operations)
        {
            var bodies = operation
                .JsonExamples.Select(body => (Url: operation.Url(), Body: OnSmallData(body)))
                .Concat(
                    from route in fuller
                    where operation.Method == HttpMethod.Post && operation.Serves(route.Key)
                    from body in route.Value!.AsArray()
                    select (Url: route.Key, Body: OnSmallData(body))
                )
                .ToList();
            foreach (var (url, body) in bodies)
            {
                await SpoilBodyAsync(operation, url, body);
            }

            var usual = operation.CsvExample ?? bodies.FirstOrDefault().Body?.ToJsonString();
            await SendUnchangedAsync(operation, operation.Url(), usual);
            foreach (var mutation in Mutations.OfUrl(operation))
            {
                await PutBackAliasAsync(operation);
                var reply = await _service.Send(operation.Method, mutation.Text, usual);
                Judge(operation, mutation, reply, LegitimateValues.Include(mutation));
            }
        }

        output.WriteLine(
            $"{operations.Count} operations; answers by status: {string.Join(' ', _statuses)}"
        );
        Assert.True(_faults.Count == 0, string.Join('\n', _faults.Distinct()));
        Assert.InRange(_statuses.Values.Sum(), 8000, int.MaxValue);
    }

    public void Dispose() => _service.Dispose();

    // Hundreds of the changes are legitimate, and each of those runs the whole fit or simulation.
    private static JsonNode OnSmallData(JsonNode example)
    {
        var body = example.DeepClone();
        if ((string?)body["datasetId"] is "demo" or "demo-motor" or "demo-years")
        {
            body["datasetId"] = body.Text("datasetId")
                .Replace("demo", "small", StringComparison.Ordinal);
        }

        foreach (var size in (string[])["scenarios", "replicates"])
        {
            if (body[size] is not null)
            {
                body[size] = 20;
            }
        }

        return body;
    }

    private static JsonElement Parse(string json) =>
        JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = 1000 });

    private static string? FaultOfRefusal(Reply reply) =>
        reply.MediaType != "application/problem+json" ? "is not problem details"
        : JsonNode.Parse(reply.Body) is var problem && (int?)problem!["status"] != reply.Status
            ? "states another status"
        : (string?)problem!["code"] is null or "bad-request" ? "names no cause"
        : reply.Body.Length > LongestProblem ? "repeats a huge input"
        : null;

    // NaN and infinity are written as null, which the answer's schema then forbids.
    private static string? FaultOfAnswer(Operation operation, Reply reply) =>
        operation.Answer(reply.Status) is not { } schema ? "has an undocumented status"
        : reply.MediaType == "application/json"
        && schema.Breaches(Parse(reply.Body)).FirstOrDefault() is { } path
            ? $"breaks its schema at {path}"
        : null;

    // If the request were refused as it stands, refusals of its mutations would mean nothing.
    private async Task SendUnchangedAsync(Operation operation, string url, string? body)
    {
        var reply = await _service.Send(operation.Method, url, body);
        Assert.True(reply.Status < 300, $"{operation}: {reply.Body}");
        Judge(operation, new("", "unchanged", url), reply, legitimate: true);
    }

    // Once the alias is gone, every removal would be refused whatever its options.
    private async Task PutBackAliasAsync(Operation operation)
    {
        if (operation.Id == "RemoveAlias")
        {
            await _service.Put("/v1/models/demo-spare/status", new { status = "active" }).Json();
            await _service.Put(operation.Url(), new { version = 1 }).Json();
        }
    }

    private async Task SpoilBodyAsync(Operation operation, string url, JsonNode body)
    {
        await SendUnchangedAsync(operation, url, body.ToJsonString());
        foreach (var mutation in Mutations.OfBody(body, operation.Body))
        {
            // A null or a wrong type meets the same check in every body, but what a number means
            // depends on its neighbours.
            var fits = !operation.Body.Breaches(Parse(mutation.Text)).Any();
            if (
                _sent.Add((operation, mutation.Field, mutation.Change))
                || (fits && mutation.Change != "null")
            )
            {
                var reply = await _service.Send(operation.Method, url, mutation.Text);
                Judge(operation, mutation, reply, fits && LegitimateValues.Include(mutation));
            }
        }
    }

    private void Judge(Operation operation, Mutation mutation, Reply reply, bool legitimate)
    {
        _statuses[reply.Status] = _statuses.GetValueOrDefault(reply.Status) + 1;
        var fault = reply.Status switch
        {
            >= 500 => "fails",
            >= 400 => FaultOfRefusal(reply),

            // A batch refuses a faulty policy alone, with a problem in place of its figures.
            _ when mutation.Field.StartsWith(".quotes", StringComparison.Ordinal)
                    && reply
                        .Json()
                        .Items()
                        .Any(item => (int?)item.At("error.status") is >= 400 and < 500) => null,
            _ => legitimate ? FaultOfAnswer(operation, reply) : "accepts nonsense",
        };
        if (fault is not null)
        {
            _faults.Add(
                $"{operation} with {mutation.Field} = {mutation.Change}: {reply.Status} {fault}"
            );
        }
    }
}
