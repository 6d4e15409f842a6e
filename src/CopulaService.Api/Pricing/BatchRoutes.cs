using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Models;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Pricing;

internal static class BatchRoutes
{
    private static readonly string[] CsvHeader =
    [
        "id", "expectedPayout", "independentPayout", "additivePayout", "dependenceLoading", "bundlingEffect", "loadingFactor",
        "factorOnAdditive", "standardError", "warnings", "error", "expectedPayoutStandardError",
    ];

    public static void MapBatches(this IEndpointRouteBuilder routes) => routes
        .MapPost("/v1/models/{name}/versions/{ref}/quotes/batch", PriceAsync).WithName("QuoteBatch")
        .WithTags("Pricing")
        .WithSummary("Price many policies, from a list or from a dataset")
        .WithDescription("Each item equals the single quote to the bit. A policy that cannot be priced gets an error, and the rest go on.")
        .WithExample(
            """
            {"terms": {"deductible": 2500}, "quotes": [
              {"id": "riverside", "marginals": {"flood": {"claimProbability": 0.08}}},
              {"id": "hilltop", "marginals": {"flood": {"claimProbability": 0.001}}, "terms": {"deductible": 500}}]}
            """,
            "list")
        .WithExample(
            """
            {"datasetId": "demo-quotes", "id": "policy", "exposure": "exposure", "terms": {"deductible": 2500},
             "predictions": {"flood": {"claimProbability": "p_flood", "meanSeverity": "m_flood"}}}
            """,
            "dataset")
        .WithCsv<BatchResponse>()
        .WithJobs();

    private static async Task<IResult> PriceAsync(
        string name, string @ref, BatchRequest request, HttpContext http, PreparedModels models,
        DatasetStore datasets, HeavyWork heavyWork, Limits limits)
    {
        var (version, vine) = await models.GetVineAsync(name, @ref, http.RequestAborted);
        var (count, policies) = await new BatchPolicies(request, vine.Model).OpenAsync(datasets, http.RequestAborted);
        limits.RequireBatch(count, request.Quotes is null ? "datasetId" : "quotes");
        var hasPolicyTerms = request is not { Quotes: null, TermColumns: null, Terms: null or { Deductible: null, Limit: null } };
        heavyWork.RequireQuick(Costs.Quoting(count, vine.Model, hasPolicyTerms));
        var pricer = await vine.Pricer;
        var items = heavyWork.Stream(policies, count, policy => Price(policy, pricer, version), http.RequestAborted);
        return CsvTable.IsWanted(http.Request)
            ? new CsvTable(CsvHeader, items.Select(Cells)) { Headers = PreparedModels.Used(version).Headers(version.PriceWarnings()) }
            : TypedResults.Ok(new BatchResponse(PreparedModels.Used(version), items));
    }

    private static object Price(BatchPolicy policy, Pricer pricer, ModelVersion version)
    {
        try
        {
            var quote = policy.Price(pricer);
            return new PricedItem(policy.Id, quote with { Warnings = version.PriceWarningsAfter(quote.Warnings) });
        }
        catch (ProblemException problem)
        {
            return new FailedItem(policy.Id, Problems.Describe(problem));
        }
    }

    private static IEnumerable<object?> Cells(object item) => item is PricedItem quote
        ?
        [
            quote.Id, quote.ExpectedPayout, quote.IndependentPayout, quote.AdditivePayout, quote.DependenceLoading, quote.BundlingEffect,
            quote.LoadingFactor, quote.FactorOnAdditive, quote.StandardError, string.Join(' ', quote.Warnings.Select(w => w.Code)), null,
            quote.ExpectedPayoutStandardError,
        ]
        :
        [
            ((FailedItem)item).Id, .. new object?[CsvHeader.Length - 3],
            ((FailedItem)item).Error.Detail, null,
        ];
}
