using System.Net.Mime;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Pages;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Backtests;

internal static class BacktestRoutes
{
    private const string OfVersion = "/models/{name}/versions/{ref}/backtests";

    public static void MapBacktests(this IEndpointRouteBuilder routes)
    {
        var backtests = routes
            .MapGroup("/v1")
            .WithTags("Registry")
            .WithParameter("id", "The back-test's id.", "1");
        backtests
            .MapPost(OfVersion, RunAsync)
            .WithName("BacktestVersion")
            .WithSummary("Test a version on new data, and store the verdict")
            .WithDescription(
                "Nothing is refitted. Give the exposure, predictions and recorded terms that the "
                    + "version was fitted with."
            )
            .WithExample(
                """
                {"datasetId": "demo", "exposure": "exposure",
                 "terms": {"deductible": 500, "limit": 100000}}
                """
            )
            .Produces<BacktestResponse>(StatusCodes.Status201Created)
            .WithJobs();
        backtests
            .MapGet(OfVersion, ListOfVersionAsync)
            .WithName("ListVersionBacktests")
            .WithSummary("List a version's back-tests, oldest first");
        backtests
            .MapGet($"{OfVersion}/{{id}}", GetAsync)
            .WithName("GetBacktest")
            .WithSummary("Get a back-test with all its checks")
            .Produces<BacktestResponse>()
            .WithHtml();
        backtests
            .MapGet($"{OfVersion}/{{id}}/report", ReportAsync)
            .WithName("GetBacktestReport")
            .WithSummary("Show a back-test's report: one HTML page of actual against expected")
            .Produces<string>(contentType: MediaTypeNames.Text.Html);
        backtests
            .MapGet("/models/{name}/backtests", ListOfModelAsync)
            .WithName("ListModelBacktests")
            .WithSummary("List the back-tests of all a model's versions, oldest first");
        backtests
            .MapGet("/backtests/latest", ListLatestAsync)
            .WithName("ListLatestVerdicts")
            .WithSummary("List every version that has an alias, with its latest verdict");
    }

    private static Task<IResult> RunAsync(
        string name,
        string @ref,
        BacktestRequest request,
        BacktestVersion backtest,
        OperationCall call
    ) => call.AnswerAsync(backtest, name, @ref, request);

    private static async Task<IResult> GetAsync(
        [AsParameters] BacktestPath path,
        HttpRequest request
    )
    {
        var backtest = await path.LoadAsync();
        return WantedFormats.Parse(request.Headers.Accept).Html
            ? BacktestReport.Of(backtest)
            : Answer.Json(backtest);
    }

    private static async Task<HtmlPage> ReportAsync([AsParameters] BacktestPath path) =>
        BacktestReport.Of(await path.LoadAsync());

    private static async Task<Page<BacktestSummary>> ListOfVersionAsync(
        string name,
        string @ref,
        [AsParameters] PageQuery page,
        IModelRegistry registry,
        IBacktestStore store,
        CancellationToken cancellation
    )
    {
        var version = await registry.ResolveAsync(name, ModelReference.Parse(@ref), cancellation);
        var stored = await store.ListAsync(name, version, page.ToRequest(), cancellation);
        return stored.Select(BacktestSummary.From);
    }

    private static async Task<Page<BacktestSummary>> ListOfModelAsync(
        string name,
        [AsParameters] PageQuery page,
        IModelRegistry registry,
        IBacktestStore store,
        CancellationToken cancellation
    )
    {
        var model = await registry.GetModelAsync(name, cancellation);
        var stored = await store.ListAsync(model.Name, null, page.ToRequest(), cancellation);
        return stored.Select(BacktestSummary.From);
    }

    private static async Task<Page<LatestVerdict>> ListLatestAsync(
        [AsParameters] PageQuery page,
        IBacktestStore store,
        CancellationToken cancellation
    ) => (await store.ListAliasedAsync(page.ToRequest(), cancellation)).Select(LatestVerdict.From);

    private sealed record BacktestPath(
        string Name,
        string Ref,
        string Id,
        IModelRegistry Registry,
        IBacktestStore Store,
        CancellationToken Cancellation
    )
    {
        public async Task<BacktestResponse> LoadAsync()
        {
            var version = await Registry.ResolveAsync(
                Name,
                ModelReference.Parse(Ref),
                Cancellation
            );
            return BacktestResponse.From(await Store.GetAsync(Name, version, Id, Cancellation));
        }
    }
}
