using System.Text;
using CopulaService.Api.Features.Datasets;
using CopulaService.Api.Features.Fits;
using CopulaService.Api.Features.FrequencySeverity;
using CopulaService.Api.Features.Shocks;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Demo;

/// <summary>
/// Stores what the Swagger examples use. It adds only what is absent, so it never changes a user's
/// own work.
/// </summary>
internal static class DemoSeeding
{
    // Enough for a confidence of 0.9. The 100 of a real fit would slow the first start.
    private const int Replicates = 20;

    private static readonly Requester Author = new("demo");

    public static async Task SeedAsync(IServiceProvider services)
    {
        await AddDatasetAsync(services, "demo", () => HomeBook.Csv(50_000));
        await AddDatasetAsync(services, "demo-quotes", () => HomeBook.CsvWithRegions(50));
        await AddDatasetAsync(services, "demo-spare", () => HomeBook.Csv(100));
        await AddDatasetAsync(services, "demo-policies", () => HomeBook.PoliciesCsv(5000));
        await AddDatasetAsync(services, "demo-claims", () => HomeBook.ClaimsCsv(5000));
        await AddDatasetAsync(services, "demo-motor", () => MotorBook.Csv(30_000));
        await AddDatasetAsync(services, "demo-motor-quotes", () => MotorBook.Csv(50));
        await AddModelAsync(
            services,
            "home",
            "production",
            services.GetRequiredService<FitVine>(),
            new(
                "home",
                "demo",
                HomeBook.Perils,
                "exposure",
                Description: "Fitted to an invented book of UK homes.",
                Replicates: Replicates
            )
        );
        await AddModelAsync(
            services,
            "motor",
            "production",
            services.GetRequiredService<FitFrequencySeverity>(),
            new(
                "motor",
                "demo-motor",
                MotorBook.Columns,
                new("poisson"),
                new("gamma"),
                Description: "Fitted to an invented motor book."
            )
        );

        await AddYearsAsync(services);

        // The examples that remove an alias and archive a model use this one, and break no other.
        await AddModelAsync(
            services,
            "demo-spare",
            "staging",
            services.GetRequiredService<FitVine>(),
            new(
                "demo-spare",
                "demo",
                [.. HomeBook.Perils.Take(2)],
                "exposure",
                Description: "A spare model, to try archiving on."
            )
        );

        await DemoJob.AddAsync(services, "home", Author.Name);
    }

    private static async Task AddYearsAsync(IServiceProvider services)
    {
        await AddDatasetAsync(services, "demo-years", () => HomeYears.Csv(homes: 1200));
        await AddModelAsync(
            services,
            "home-years",
            "production",
            services.GetRequiredService<FitVine>(),
            new(
                "home-years",
                "demo-years",
                HomeBook.Perils,
                // A short search keeps the first start quick.
                Families: ["independence", "gumbel", "frank", "joe"],
                Rotations: [0],
                Truncation: 1,
                Description: "Fitted within each invented year and region, for use with shocks.",
                Year: "year",
                Region: "region"
            )
        );
        await AddModelAsync(
            services,
            "home-shocks",
            "production",
            services.GetRequiredService<FitShocks>(),
            new(
                "home-shocks",
                "demo-years",
                HomeBook.Perils,
                "year",
                "region",
                Description: "The good and bad years of an invented book of UK homes."
            )
        );
    }

    private static async Task AddModelAsync<TRequest>(
        IServiceProvider services,
        string model,
        string alias,
        FitOperation<TRequest> fit,
        TRequest request
    )
        where TRequest : class
    {
        var registry = services.GetRequiredService<IModelRegistry>();
        if (await IsAbsentAsync(registry.GetModelAsync(model)))
        {
            await RunAsync(services, fit, request);
        }

        // An alias that was removed is absent too, so the history decides.
        var first = await registry.GetVersionAsync(model, ModelReference.To(1));
        var history = await registry.ListAllEventsAsync(new(model), after: 0, default);
        if (
            first.CreatedBy == Author.Name
            && !first.Standing.IsArchived
            && !history.Exists(change => change.Alias == alias)
        )
        {
            await registry.MoveAliasAsync(
                model,
                alias,
                new(first.Version, Reason: "The demo's first version."),
                Author
            );
        }
    }

    private static async Task AddDatasetAsync(
        IServiceProvider services,
        string id,
        Func<string> csv
    )
    {
        if (await IsAbsentAsync(services.GetRequiredService<DatasetStore>().OpenAsync(id, null)))
        {
            var upload = services.GetRequiredService<UploadDataset>();
            using var content = new MemoryStream(Encoding.UTF8.GetBytes(csv()));
            using var file = await upload.ReceiveAsync(content, id, new(), default);
            await RunAsync(services, upload, file);
        }
    }

    private static Task<TResult> RunAsync<TRequest, TResult>(
        IServiceProvider services,
        Operation<TRequest, TResult> operation,
        TRequest request
    )
        where TRequest : class
        where TResult : class =>
        services
            .GetRequiredService<OperationRunner>()
            .RunAsync(operation, request, new(Author) { IsBackground = true }, default);

    private static async Task<bool> IsAbsentAsync(Task lookUp)
    {
        try
        {
            await lookUp;
            return false;
        }
        catch (ProblemException problem) when (problem.Kind == ProblemKind.NotFound)
        {
            return true;
        }
    }
}
