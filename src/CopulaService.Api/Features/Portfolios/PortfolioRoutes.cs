using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Swagger;

namespace CopulaService.Api.Features.Portfolios;

internal static class PortfolioRoutes
{
    public static void MapPortfolios(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/models/{name}/versions/{ref}/aggregate", AggregateAsync)
            .WithName("Aggregate")
            .WithTags("Pricing")
            .WithParameter("name", "The vine's name.", "home-years")
            .WithSummary(
                "Simulate a book's annual payout, beside the same book with independent perils"
            )
            .WithDescription(
                "As text/csv, the answer is the year-loss table; as text/html, a report."
            )
            .WithExample(
                """
                {"policies": 1000, "scenarios": 10000,
                 "shockModel": {"name": "home-shocks", "ref": "production"},
                 "terms": {"deductible": 250, "limit": 100000},
                 "levels": [0.99, 0.995], "attribution": true,
                 "layers": [{"name": "top", "attachment": 800000, "limit": 1000000}]}
                """,
                "estimated shocks"
            )
            .WithExample(
                """
                {"portfolio": {"datasetId": "demo-quotes", "exposure": "exposure",
                  "region": "region",
                  "predictions": {"flood": {"claimProbability": "p_flood",
                    "meanSeverity": "m_flood"}}},
                 "shocks": {"perils": {"flood": {
                  "frequency": {"family": "gamma", "cv": 0.15, "regionalCv": 0.4}}}}}
                """,
                "portfolio"
            )
            .WithExample(
                """{"policies": 1000, "scenarios": 10000, "systemicShare": 0.05}""",
                "systemic share"
            )
            .WithCsv<AggregateResponse>()
            .WithHtml()
            .WithJobs();

    private static Task<IResult> AggregateAsync(
        string name,
        string @ref,
        AggregateRequest request,
        SimulatePortfolio simulate,
        OperationCall call
    ) => call.AnswerAsync(simulate, name, @ref, request);
}
