using static CopulaService.Tests.Build;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>
/// Version 1 of "book" has 39 replicates, and version 2 is the same fit with none. The perils a and
/// b depend strongly; c is rare, and independent of both.
/// </summary>
public sealed class ReplicatedService : Service, IAsyncLifetime
{
    public const int Rows = 3000;

    public static object Fit(int? replicates) =>
        new
        {
            model = "book",
            datasetId = "book",
            perils = "abc".Select(peril => $"{peril}"),
            replicates,
        };

    public async Task InitializeAsync()
    {
        var severity = Severity("gamma", 2, 1000);
        var truth = ModelOf(
            VineOf("abc", Edge("ab", Copula("gumbel", 2))),
            new(0.1, severity),
            new(0.1, severity),
            new(0.01, severity)
        );
        await Upload(PlantedBook.Draw(truth, Rows, 1).ToCsv(), "?id=book").Json(201);
        await Post("/v1/fits/vine", Fit(39)).Json(201);
        await Post("/v1/fits/vine", Fit(null)).Json(201);
    }

    public Task DisposeAsync() => Task.CompletedTask;
}
