using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;

namespace CopulaService.Api.Features.Pricing;

internal static class PricingRoutes
{
    public static void MapPricing(this IEndpointRouteBuilder routes)
    {
        var version = routes.MapGroup("/v1/models/{name}/versions/{ref}").WithTags("Pricing");
        version
            .MapPost("/quotes", QuoteAsync)
            .WithName("Quote")
            .WithSummary("Price one policy, with its dependence loading")
            .WithExample(
                """
                {"marginals": {"flood": {"claimProbability": 0.08, "meanSeverity": 11000}},
                 "terms": {"deductible": 2500, "limit": 100000,
                  "perils": {"subsidence": {"deductible": 1000}}}}
                """
            )
            .WithExample(
                """{"terms": {"deductible": 2500}, "confidence": 0.9}""",
                "with intervals"
            );
        version
            .MapPost("/conditional-expectation", ExpectAsync)
            .WithName("ConditionalExpectation")
            .WithSummary("Give a peril's mean loss, given what happened to others")
            .WithDescription(
                "It conditions on a year's outcome, not on a postcode's risk. "
                    + "To rate a policy, use quotes."
            )
            .WithExample(
                """
                {"target": "subsidence", "given": [{"peril": "flood", "aboveQuantile": 0.995}]}
                """
            )
            .WithExample(
                """
                {"target": "subsidence", "given": [{"peril": "flood", "aboveAmount": 0}],
                 "method": "accept-reject", "seed": 1}
                """,
                "accept-reject"
            )
            .Produces<ConditionalResponse>()
            .WithJobs();
        version
            .MapPost("/samples", SampleAsync)
            .WithName("SampleModel")
            .WithSummary("Draw policy-years from a model")
            .WithExample(
                """{"count": 20, "given": [{"peril": "flood", "aboveAmount": 10000}], "seed": 1}"""
            )
            .WithCsv<SamplesResponse>()
            .WithJobs();
    }

    // A quote is not an operation: it takes a millisecond, and must never wait for a turn.
    private static Task<QuoteResponse> QuoteAsync(
        string name,
        string @ref,
        QuoteRequest request,
        VersionCache versions,
        PreparedModels models,
        Telemetry telemetry,
        ReplicateCache replicates,
        OperationRunner runner,
        CancellationToken cancellation
    ) => Timing.MeasureAsync("quote", [telemetry.Quotes], async () =>
        {
            var version = await versions.GetAsync(name, @ref, cancellation);
            var pricer = await models.VineOf(version).Pricer;
            var (terms, marginals) = (
                TermsSpec.Read(request.Terms),
                MarginalSpec.ToOverrides(request.Marginals)
            );
            var quote = Price(pricer);
            quote = quote with { Warnings = version.PriceWarningsAfter(quote.Warnings) };
            return request.Confidence is { } confidence
                ? await new QuoteWithIntervals(replicates, runner).AnswerAsync(
                    version,
                    quote,
                    Price,
                    confidence,
                    cancellation
                )
                : new QuoteResponse(ModelUsed.Of(version), quote);

            Quote Price(Pricer with) => with.Quote(terms, marginals, request.Exposure);
        });

    private static Task<IResult> ExpectAsync(
        string name,
        string @ref,
        ConditionalRequest request,
        ExpectConditionally expect,
        OperationCall call
    ) => call.AnswerAsync(expect, name, @ref, request);

    private static Task<IResult> SampleAsync(
        string name,
        string @ref,
        SamplesRequest request,
        SampleModel sample,
        OperationCall call
    ) => call.AnswerAsync(sample, name, @ref, request);
}
