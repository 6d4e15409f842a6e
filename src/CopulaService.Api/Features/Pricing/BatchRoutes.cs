using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;

namespace CopulaService.Api.Features.Pricing;

internal static class BatchRoutes
{
    public static void MapBatches(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/models/{name}/versions/{ref}/quotes/batch", PriceAsync)
            .WithName("QuoteBatch")
            .WithTags("Pricing")
            .WithSummary("Price many policies, from a list or from a dataset")
            .WithDescription(
                "Each item equals the single quote to the bit. "
                    + "A policy that cannot be priced gets an error, and the rest go on."
            )
            .WithExample(
                """
                {"terms": {"deductible": 2500}, "quotes": [
                  {"id": "riverside", "marginals": {"flood": {"claimProbability": 0.08}}},
                  {"id": "hilltop", "marginals": {"flood": {"claimProbability": 0.001}},
                   "terms": {"deductible": 500}}]}
                """,
                "list"
            )
            .WithExample(
                """
                {"datasetId": "demo-quotes", "id": "policy", "exposure": "exposure",
                 "terms": {"deductible": 2500},
                 "predictions": {"flood": {"claimProbability": "p_flood",
                   "meanSeverity": "m_flood"}}}
                """,
                "dataset"
            )
            .WithCsv<BatchResponse>()
            .WithJobs();

    private static Task<IResult> PriceAsync(
        string name,
        string @ref,
        BatchRequest request,
        QuoteBatch batch,
        OperationCall call
    ) => call.AnswerAsync(batch, name, @ref, request);
}
