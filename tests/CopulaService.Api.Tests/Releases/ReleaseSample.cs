using CopulaService.Api.Demo;
using CopulaService.Api.Tests.Platform.Jobs;

namespace CopulaService.Api.Tests.Releases;

/// <summary>
/// Stores one of everything that a user can store, and records what this release then answers.
/// </summary>
internal static class ReleaseSample
{
    public const string Quote = """{"terms": {"deductible": 500, "limit": 20000}}""";

    /// <summary>Keeps the sample's finished job from expiring.</summary>
    public static readonly (string, string) KeepJobs = ("Limits:JobHours", "1000000");

    public static readonly string[] Vines = ["fitted", "joint", "imported"];

    public static readonly string[] Models = [.. Vines, "motor"];

    // The severities that a small fit would not choose.
    private const string Imported = """
        {"description": "Written by hand: £, τ and 'quotes'", "dataVintage": "2026-Q4", "document": {"kind": "vine",
          "vine": {"perils": ["a", "b", "c"], "edges": [
            {"perils": ["a", "b"], "copula": {"family": "clayton", "rotation": 180, "parameters": {"theta": 2}}},
            {"perils": ["b", "c"], "copula": {"family": "student", "parameters": {"rho": 0.4, "df": 5}}},
            {"perils": ["a", "c"], "given": ["b"], "copula": {"family": "gumbel", "rotation": 90, "parameters": {"theta": 1.2}}}]},
          "marginals": {
            "a": {"claimProbability": 0.1, "severity": {"family": "pareto", "parameters": {"shape": 3, "scale": 900}}},
            "b": {"claimProbability": 0.2,
                  "severity": {"family": "empirical", "parameters": {"values": [100, 800, 5000], "weights": [5, 3, 1]}}},
            "c": {"claimProbability": 0.05, "severity": {
              "family": "spliced", "parameters": {"threshold": 4000, "tailProbability": 0.1, "shape": 0.3, "scale": 2500},
              "body": {"family": "lognormal", "parameters": {"mu": 7, "sigma": 1}}}}}}}
        """;

    public static string AnswersIn(string folder, bool postgres) =>
        Path.Combine(folder, postgres ? "postgres.jsonl" : "sqlite.jsonl");

    public static async Task WriteAsync(string folder, bool postgres)
    {
        using var store = new Store(postgres);
        var answers = new List<Exchange>();
        using (var service = store.Open(KeepJobs))
        {
            var job = await FillAsync(service);
            foreach (var (path, body) in Questions(job))
            {
                answers.Add(await Exchange.MakeAsync(service, path, body));
            }

            Directory.CreateDirectory(folder);
            foreach (var model in Models)
            {
                var document = await service.Get(
                    $"/v1/models/{model}/versions/1/export?format=document"
                );
                await File.WriteAllTextAsync(Path.Combine(folder, $"{model}.json"), document.Body);
            }
        }

        store.SaveTo(folder);
        Exchange.Save(AnswersIn(folder, postgres), answers);
    }

    /// <summary>The request that prices from a model's first version.</summary>
    public static (string Path, string Body) Pricing(string model) =>
        Vines.Contains(model)
            ? ($"/v1/models/{model}/versions/1/quotes", Quote)
            : (
                $"/v1/models/{model}/versions/1/corrections",
                """{"policies": [{"expectedCount": 0.2, "expectedSeverity": 1500}]}"""
            );

    private static async Task<string> FillAsync(Service service)
    {
        await service.Post("/v1/models/imported/versions", Imported).Json(201);
        var losses = await service.Post(
            "/v1/models/imported/versions/1/samples",
            """{"count": 600}""",
            ("Accept", "text/csv")
        );
        await service.Upload(losses.Body, "?id=home").Json(201);
        await service.Upload(MotorBook.Csv(400), "?id=motor").Json(201);
        await service.Delete($"/v1/datasets/{await service.Dataset("a,b\n1,2\n")}");
        await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "fitted",
                    datasetId = "home",
                    perils = (string[])["a", "b", "c"],
                },
                ("Idempotency-Key", "first")
            )
            .Json(201);
        await service
            .Post(
                "/v1/fits/copula",
                new
                {
                    model = "joint",
                    datasetId = "home",
                    columns = (string[])["a", "b"],
                    rows = "both-positive",
                }
            )
            .Json();
        await service
            .Post(
                "/v1/fits/frequency-severity",
                new
                {
                    model = "motor",
                    datasetId = "motor",
                    columns = MotorBook.Columns,
                    frequency = new { family = "poisson" },
                    severity = new { family = "gamma" },
                    method = "sarmanov",
                }
            )
            .Json(201);
        await service.Post("/v1/models/fitted/versions", Imported).Json(201);
        await service
            .Post(
                "/v1/models/fitted/versions/1/reviews",
                new { decision = "approve", comment = "Agreed" }
            )
            .Json(201);
        await service.Put("/v1/models/fitted/aliases/production", new { version = 2 }).Json();
        await service
            .Put(
                "/v1/models/fitted/aliases/production",
                new { version = 1, reason = "Back to the fit" }
            )
            .Json();
        var job = await service.Client.Start(
            "/v1/models/fitted/versions/production/aggregate",
            new { policies = 50, scenarios = 1000 }
        );
        await service.Client.Until(job, "succeeded");
        return job;
    }

    private static IEnumerable<(string Path, string? Body)> Questions(string job) =>
        [
            .. new[]
            {
                "/v1/models",
                "/v1/datasets",
                "/v1/events",
                "/v1/events/verification",
                "/v1/models/fitted/versions",
                "/v1/models/fitted/aliases/production",
                job,
                $"{job}/result",
            }
                .Concat(Models.Select(model => $"/v1/models/{model}/versions/1"))
                .Select(path => (path, (string?)null)),
            .. Models.Select(Pricing),
            (
                "/v1/models/fitted/versions/production/conditional-expectation",
                """{"target": "b", "given": [{"peril": "a", "aboveAmount": 0}]}"""
            ),
            ("/v1/models/fitted/versions/1/score", """{"datasetId": "home"}"""),
            ("/v1/models/motor/versions/1/diagnostics", null),
            ("/v1/models/fitted/versions/1/diagnostics", null),
        ];
}
