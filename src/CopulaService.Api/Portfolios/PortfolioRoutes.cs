using CopulaService.Api.Hosting;
using CopulaService.Api.Models;
using CopulaService.Api.Pricing;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Portfolios;

/// <summary>A book to simulate.</summary>
/// <param name="Policies">The number of like policies.</param>
/// <param name="Scenarios">The number of years to simulate.</param>
/// <param name="SystemicShare">The chance that a policy takes the year's shared draw in place of its own.</param>
/// <param name="Terms">Each policy's deductibles and limits.</param>
/// <param name="Levels">The levels of the value at risk: by default 0.9, 0.95, 0.98, 0.99 and 0.995.</param>
/// <param name="Marginals">Overrides of the model's marginals, by peril.</param>
/// <param name="Seed">Picks the scenarios. The same seed gives the same result.</param>
internal sealed record AggregateRequest(
    int Policies,
    int Scenarios = 10_000,
    double SystemicShare = 0,
    TermsSpec? Terms = null,
    IReadOnlyList<double>? Levels = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    long Seed = 0);

/// <summary>A book's annual payout.</summary>
/// <param name="Model">The version simulated.</param>
/// <param name="Vine">The payout under the vine.</param>
/// <param name="Independent">The payout with independent perils and the same systemic share.</param>
/// <param name="Uplift">What dependence adds at each level.</param>
/// <param name="Seed">The seed that was given.</param>
/// <param name="Warnings">What to know before relying on the figures.</param>
internal sealed record AggregateResponse(
    ModelUsed Model, LossSummary Vine, LossSummary Independent, IReadOnlyList<Uplift> Uplift, long Seed, IReadOnlyList<Warning> Warnings);

internal static class PortfolioRoutes
{
    public static void MapPortfolios(this IEndpointRouteBuilder routes) => routes
        .MapPost("/v1/models/{name}/versions/{ref}/aggregate", AggregateAsync)
        .WithTags("Pricing")
        .WithSummary("Simulate a book's annual payout, beside the same book with independent perils")
        .WithExample("""
            {"policies": 1000, "scenarios": 10000, "systemicShare": 0.05, "terms": {"deductible": 250, "limit": 100000},
             "levels": [0.99, 0.995]}
            """);

    private static async Task<AggregateResponse> AggregateAsync(
        string name, string @ref, AggregateRequest request, PreparedModels models,
        HeavyWork heavyWork, Limits limits, CancellationToken cancellation)
    {
        var (version, vine) = await models.GetVineAsync(name, @ref, cancellation);
        limits.RequireScenarios(request.Scenarios, "scenarios");
        Limits.Require(
            (double)request.Policies * request.Scenarios, "policies", "policy-years", limits.PolicyYears, nameof(limits.PolicyYears));
        var book = new Book(vine.Model, request.Policies, TermsSpec.Read(request.Terms), MarginalSpec.ToOverrides(request.Marginals));
        var simulation = new AggregateSimulation(
            vine.Model, book, request.Scenarios, request.SystemicShare, request.Levels ?? AggregateSimulation.DefaultLevels);
        var result = await heavyWork.RunAsync(work => simulation.Run(request.Seed, work), cancellation);
        return new(PreparedModels.Used(version), result.Vine, result.Independent, result.Uplift, request.Seed, result.Warnings);
    }
}
