using CopulaService.Api.Fits;
using CopulaService.Api.Hosting;
using CopulaService.Api.Models;
using CopulaService.Api.Swagger;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Comparisons;

internal static class ComparisonRoutes
{
    public static void MapComparisons(this IEndpointRouteBuilder routes) => routes
        .MapGet("/v1/models/{name}/comparison", CompareAsync).WithName("CompareVersions")
        .WithTags("History")
        .WithSummary("Show what changed between two versions, what it does to a price, and which fits better")
        .WithParameter("from", "A version number, 'latest' or an alias. By default the version before 'to'.", "production")
        .WithParameter("to", "A version number, 'latest' or an alias. By default the latest.")
        .WithParameter("datasetId", "The data on which to score both. By default the newer version's own.");

    private static async Task<VersionComparison> CompareAsync(
        string name, string? from, string? to, string? datasetId, IModelRegistry registry, PreparedModels models, CommonScores scores,
        HeavyWork heavyWork, CancellationToken cancellation)
    {
        var second = await registry.GetVersionAsync(
            name, to is null ? ModelReference.Latest : ModelReference.Parse(to, nameof(to)), cancellation);
        var previous = ModelReference.To(Math.Max(second.Version - 1, 1));
        var first = await registry.GetVersionAsync(name, from is null ? previous : ModelReference.Parse(from, nameof(from)), cancellation);
        var comparison = new VersionComparison(PreparedModels.Used(first), PreparedModels.Used(second));
        if (first.Kind == ModelDocument.VineKind)
        {
            var (old, now) = (models.VineOf(first), models.VineOf(second));
            comparison = await comparison
                .WithStructure(
                    (old.Model, await old.DependenceAsync(heavyWork, cancellation)),
                    (now.Model, await now.DependenceAsync(heavyWork, cancellation)))
                .WithQuoteAsync(old, now);
        }
        else
        {
            var curves = FactorPoint.CurveOf(models.FrequencySeverityOf(first))
                .Zip(FactorPoint.CurveOf(models.FrequencySeverityOf(second)));
            comparison = comparison with
            {
                Factors = [.. curves.Select(
                at => new FactorChange(at.First.ExpectedCount, new(at.First.Factor, at.Second.Factor)))]
            };
        }

        return await scores.AddToAsync(comparison, first, second, datasetId, cancellation);
    }
}
