using System.Text;
using CopulaService.Api.Datasets;
using CopulaService.Api.Fits;
using CopulaService.Api.FrequencySeverity;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Demo;

/// <summary>Stores what the Swagger examples use. It adds only what is absent, so it never changes a user's own work.</summary>
internal static class DemoSeeding
{
    private const string Alias = "production";

    private static readonly Requester Author = new("demo");

    public static async Task SeedDemoIfAskedAsync(this WebApplication app)
    {
        if (!app.Configuration.GetValue<bool>(CommandLine.Demo))
        {
            return;
        }

        var services = app.Services;
        await AddDatasetAsync(services, "demo", () => HomeBook.Csv(50_000));
        await AddDatasetAsync(services, "demo-quotes", () => HomeBook.Csv(50));
        await AddDatasetAsync(services, "demo-spare", () => HomeBook.Csv(100));
        await AddDatasetAsync(services, "demo-policies", () => HomeBook.PoliciesCsv(5000));
        await AddDatasetAsync(services, "demo-claims", () => HomeBook.ClaimsCsv(5000));
        await AddDatasetAsync(services, "demo-motor", () => MotorBook.Csv(30_000));
        await AddDatasetAsync(services, "demo-motor-quotes", () => MotorBook.Csv(50));
        await AddModelAsync(services, "home", model => services.GetRequiredService<VineFits>().FitAsync(
            new(model, "demo", HomeBook.Perils, "exposure", Description: "Fitted to an invented book of UK homes."), default));
        await AddModelAsync(services, "motor", model => services.GetRequiredService<FrequencySeverityFits>().FitAsync(
            new(model, "demo-motor", MotorBook.Columns, new("poisson"), new("gamma"), Description: "Fitted to an invented motor book."),
            default));
        await DemoJob.AddAsync(services, "home", Author.Name);
    }

    private static async Task AddModelAsync(IServiceProvider services, string model, Func<string, Task<NewVersion>> fit)
    {
        var registry = services.GetRequiredService<IModelRegistry>();
        if (await IsAbsentAsync(registry.GetModelAsync(model)))
        {
            await registry.AddVersionAsync(await fit(model), Author);
        }

        var first = await registry.GetVersionAsync(model, ModelReference.To(1));
        if (first.CreatedBy == Author.Name && await IsAbsentAsync(registry.GetAliasAsync(model, Alias)))
        {
            await registry.MoveAliasAsync(model, Alias, new(first.Version, Reason: "The demo's first version."), Author);
        }
    }

    private static async Task AddDatasetAsync(IServiceProvider services, string id, Func<string> csv)
    {
        if (await IsAbsentAsync(services.GetRequiredService<DatasetStore>().OpenAsync(id, null)))
        {
            using var file = new MemoryStream(Encoding.UTF8.GetBytes(csv()));
            await services.GetRequiredService<DatasetUploads>().StoreAsync(file, id, new(), _ => Author, default);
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
