using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Pricing;

/// <param name="Warnings">The version's warnings, which a CSV response carries in a header.</param>
internal sealed record PricedBatch(BatchResponse Response, IReadOnlyList<Warning> Warnings);

/// <summary>
/// Prices many policies. Each is priced as the answer is written, so memory does not grow with the
/// batch.
/// </summary>
internal sealed class QuoteBatch(PreparedModels models, Limits limits)
    : Operation<OnVersion<BatchRequest>, PricedBatch>
{
    private static readonly string[] CsvHeader =
    [
        "id",
        "expectedPayout",
        "independentPayout",
        "additivePayout",
        "dependenceLoading",
        "bundlingEffect",
        "loadingFactor",
        "factorOnAdditive",
        "standardError",
        "warnings",
        "error",
        "expectedPayoutStandardError",
    ];

    public override string Name => "quote-batch";

    public override async Task<Plan<PricedBatch>> CheckAsync(
        OnVersion<BatchRequest> request,
        CheckContext check
    )
    {
        var body = request.Body;
        var version = await check.VersionAsync(request.Model);
        var vine = models.VineOf(version);
        var (count, read) = await new BatchPolicies(body, vine.Model).OpenAsync(check);
        limits.RequireBatch(count, body.Quotes is null ? "datasetId" : "quotes");

        var hasPolicyTerms =
            body
            is not {
                Quotes: null,
                TermColumns: null,
                Terms: null or { Deductible: null, Limit: null }
            };
        return new(VineCosts.Quoting(count, vine.Model, hasPolicyTerms), async run =>
        {
            var pricer = await vine.Pricer;
            var items = run.Stream(read(run.Cancellation), count, policy =>
                Price(policy, pricer, version)
            );
            return new(new(ModelUsed.Of(version), items), version.PriceWarnings());
        }) { NeedsTurn = false };
    }

    public override Answer Present(PricedBatch result, WantedFormats wanted) =>
        wanted.Csv
            ? new CsvTable(CsvHeader, result.Response.Items.Select(Cells))
            {
                Headers = result.Response.Model.Headers(result.Warnings),
            }
            : Answer.Json(result.Response);

    private static object Price(BatchPolicy policy, Pricer pricer, ModelVersion version)
    {
        try
        {
            var quote = policy.Price(pricer);
            return new PricedItem(
                policy.Id,
                quote with
                {
                    Warnings = version.PriceWarningsAfter(quote.Warnings),
                }
            );
        }
        catch (ProblemException problem)
        {
            return new FailedItem(policy.Id, Problems.Describe(problem));
        }
    }

    private static IEnumerable<object?> Cells(object item) =>
        item is PricedItem quote
            ?
            [
                quote.Id,
                quote.ExpectedPayout,
                quote.IndependentPayout,
                quote.AdditivePayout,
                quote.DependenceLoading,
                quote.BundlingEffect,
                quote.LoadingFactor,
                quote.FactorOnAdditive,
                quote.StandardError,
                string.Join(' ', quote.Warnings.Select(w => w.Code)),
                null,
                quote.ExpectedPayoutStandardError,
            ]
            :
            [
                ((FailedItem)item).Id,
                .. new object?[CsvHeader.Length - 3],
                ((FailedItem)item).Error.Detail,
                null,
            ];
}
