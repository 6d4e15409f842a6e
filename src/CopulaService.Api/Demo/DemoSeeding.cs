using System.Text;
using CopulaService.Api.Datasets;
using CopulaService.Api.Fits;
using CopulaService.Api.Hosting;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Demo;

/// <summary>Stores what the Swagger examples use. It adds only what is absent, so it never changes a user's own work.</summary>
internal static class DemoSeeding
{
    private const string Model = "home";
    private const string Alias = "production";
    private const string DatasetId = "demo";

    private static readonly Requester Author = new("demo");

    public static async Task SeedDemoIfAskedAsync(this WebApplication app)
    {
        if (!app.Configuration.GetValue<bool>(CommandLine.Demo))
        {
            return;
        }

        var registry = app.Services.GetRequiredService<IModelRegistry>();
        await AddDatasetAsync(app.Services, DatasetId, () => HomeBook.Csv(50_000));
        await AddDatasetAsync(app.Services, "demo-quotes", () => HomeBook.Csv(50));
        await AddDatasetAsync(app.Services, "demo-spare", () => HomeBook.Csv(100));
        if (await IsAbsentAsync(registry.GetModelAsync(Model)))
        {
            var request = new VineFitRequest(
                Model, DatasetId, HomeBook.Perils, "exposure", Description: "Fitted to an invented book of UK homes.");
            await registry.AddVersionAsync(await app.Services.GetRequiredService<VineFits>().FitAsync(request, default), Author);
        }

        var first = await registry.GetVersionAsync(Model, ModelReference.To(1));
        if (first.CreatedBy == Author.Name && await IsAbsentAsync(registry.GetAliasAsync(Model, Alias)))
        {
            await registry.MoveAliasAsync(Model, Alias, new(first.Version, Reason: "The demo's first version."), Author);
        }
    }

    private static async Task AddDatasetAsync(IServiceProvider services, string id, Func<string> csv)
    {
        if (await IsAbsentAsync(services.GetRequiredService<DatasetStore>().OpenAsync(id, null)))
        {
            using var file = new MemoryStream(Encoding.UTF8.GetBytes(csv()));
            await services.GetRequiredService<DatasetUploads>().StoreAsync(file, id, _ => Author, default);
        }
    }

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
