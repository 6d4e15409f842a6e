using CopulaService.Api.Hosting;
using CopulaService.Api.Http;
using CopulaService.Api.Jobs;
using CopulaService.Api.Models;
using CopulaService.Api.Monitoring;
using CopulaService.Api.Swagger;
using CopulaService.Domain;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Pricing;

internal static class PricingRoutes
{
    // Seconds. Longer work would hold up quotes.
    private const double LongestOnRequestThread = 1;

    public static void MapPricing(this IEndpointRouteBuilder routes)
    {
        var version = routes.MapGroup("/v1/models/{name}/versions/{ref}").WithTags("Pricing");
        version.MapPost("/quotes", QuoteAsync).WithName("Quote")
            .WithSummary("Price one policy, with its dependence loading")
            .WithExample("""
                {"marginals": {"flood": {"claimProbability": 0.08, "meanSeverity": 11000}},
                 "terms": {"deductible": 2500, "limit": 100000, "perils": {"subsidence": {"deductible": 1000}}}}
                """)
            .Timed(telemetry => telemetry.Quotes, "quote");
        version.MapPost("/conditional-expectation", ExpectAsync).WithName("ConditionalExpectation")
            .WithSummary("Give a peril's mean loss, given what happened to others")
            .WithDescription("It conditions on a year's outcome, not on a postcode's risk. To rate a policy, use quotes.")
            .WithExample("""{"target": "subsidence", "given": [{"peril": "flood", "aboveQuantile": 0.995}]}""")
            .WithExample(
                """{"target": "subsidence", "given": [{"peril": "flood", "aboveAmount": 0}], "method": "accept-reject", "seed": 1}""",
                "accept-reject")
            .WithJobs()
            .Timed(telemetry => telemetry.Quotes, "conditional-expectation");
        version.MapPost("/samples", SampleAsync).WithName("SampleModel")
            .WithSummary("Draw policy-years from a model")
            .WithExample("""{"count": 20, "given": [{"peril": "flood", "aboveAmount": 10000}], "seed": 1}""")
            .WithCsv<SamplesResponse>()
            .WithJobs();
    }

    private static async Task<QuoteResponse> QuoteAsync(
        string name, string @ref, QuoteRequest request, PreparedModels models, CancellationToken cancellation)
    {
        var (version, vine) = await models.GetVineAsync(name, @ref, cancellation);
        var quote = (await vine.Pricer).Quote(TermsSpec.Read(request.Terms), MarginalSpec.ToOverrides(request.Marginals), request.Exposure);
        return new(PreparedModels.Used(version), quote with { Warnings = version.PriceWarningsAfter(quote.Warnings) });
    }

    private static async Task<ConditionalResponse> ExpectAsync(
        string name, string @ref, ConditionalRequest request, PreparedModels models,
        HeavyWork heavyWork, Limits limits, CancellationToken cancellation)
    {
        var (version, vine) = await models.GetVineAsync(name, @ref, cancellation);
        limits.RequireScenarios(request.Simulations, "simulations");
        var marginals = MarginalSpec.ToOverrides(request.Marginals);
        var result = request.Method == ConditionalMethod.Auto
            ? await IntegrateAsync(await vine.Pricer)
            : await AcceptRejectAsync(new(vine.Model, request.Target, request.Given, marginals));
        return ConditionalResponse.Of(
            PreparedModels.Used(version), result with { Warnings = version.PriceWarningsAfter(result.Warnings) }, request.Seed);

        async ValueTask<ConditionalExpectation> IntegrateAsync(Pricer pricer) =>
            request.Given.Count > 1 && Costs.Conditioning(vine.Model.Vine) > LongestOnRequestThread
                ? await heavyWork.RunAsync(work => pricer.Expect(request.Target, request.Given, marginals, work.Cancellation), cancellation)
                : pricer.Expect(request.Target, request.Given, marginals, cancellation);

        Task<ConditionalExpectation> AcceptRejectAsync(ConditionalQuery query)
        {
            heavyWork.RequireQuick(Costs.Drawing(request.Simulations, vine.Model.Vine));
            return heavyWork.RunAsync(work => query.AcceptReject(request.Simulations, request.Seed, work), cancellation);
        }
    }

    private static async Task<IResult> SampleAsync(
        string name, string @ref, SamplesRequest request, HttpContext http, PreparedModels models, HeavyWork heavyWork, Limits limits)
    {
        var (version, vine) = await models.GetVineAsync(name, @ref, http.RequestAborted);
        var perils = vine.Model.Vine.Perils;
        limits.RequireSample(request.Count, perils.Count);
        var sampler = new ModelSampler(vine.Model, request.Scale, request.Given ?? [], MarginalSpec.ToOverrides(request.Marginals));
        heavyWork.RequireQuick(Costs.Drawing(request.Count, vine.Model.Vine), Costs.Writing((double)request.Count * perils.Count));
        var (table, weights, ownWarnings) = await heavyWork.RunAsync(
            work => sampler.Draw(request.Count, request.Seed, work), http.RequestAborted);
        Warning[] warnings = [.. ownWarnings, .. request.Scale == SampleScale.Loss ? version.PriceWarnings() : version.DependenceWarnings()];
        if (!CsvTable.IsWanted(http.Request))
        {
            return TypedResults.Ok(new SamplesResponse(PreparedModels.Used(version), perils, request.Seed, warnings, table.Rows, weights));
        }

        var rows = table.Rows.Select((row, i) => weights is null ? row.ToArray() : [.. row.Span, weights[i]]);
        return new CsvTable(
            weights is null ? perils : [.. perils, "weight"], rows)
        { Headers = PreparedModels.Used(version).Headers(warnings) };
    }
}
