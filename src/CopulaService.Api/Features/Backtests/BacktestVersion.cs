using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Backtests;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Backtests;

/// <summary>Compares a version with new data, and stores the result.</summary>
internal sealed class BacktestVersion(PreparedModels models, IBacktestStore store)
    : Operation<OnVersion<BacktestRequest>, BacktestResponse>
{
    public override string Name => "backtest";

    public override async Task<Plan<BacktestResponse>> CheckAsync(
        OnVersion<BacktestRequest> request,
        CheckContext check
    )
    {
        var (version, body) = (await check.VersionAsync(request.Model), request.Body);
        var model = models.VineOf(version).Model;
        var backtest = new Backtest(model, TermsSpec.Read(body.Terms))
        {
            FittedClaims = (
                version.EvidenceOf<VineEvidence>()?.Marginals.ToList() ?? []
            ).ToDictionary(peril => peril.Key, peril => peril.Value.Claims),
        };
        var table = await check.DatasetAsync(body.DatasetId, "datasetId");
        var listing = await ListingColumns.OpenAsync(body.Claims, check);
        BookMatch.RequireForms(model, body);
        var columns = new LossColumns(table, listing, body, model.Vine.Perils, _ => "datasetId")
        {
            Population = model.Population,
        };

        return new(CostOf(columns.Size, model), async run =>
        {
            var (book, ofRows) = await columns.ReadAsync(run.Cancellation);
            var result = await run.ComputeAsync(work => backtest.Run(book, work));
            var record = new BacktestRecord(
                book.Rows,
                body,
                listing?.Fingerprint,
                result.Checks,
                [
                    .. BookMatch.Warnings(version, body, table.Fingerprint),
                    .. BookMatch.EarlierMisfit(version, result.Verdict),
                    .. ofRows,
                    .. result.Warnings,
                ]
            );
            var stored = await store.AddAsync(
                new(
                    version.Model,
                    version.Version,
                    version.Hash,
                    table.Fingerprint,
                    result.Verdict,
                    record.ToJson()
                ),
                run.Requester,
                run.Cancellation
            );
            return BacktestResponse.From(stored);
        });
    }

    public override Answer Present(BacktestResponse result, WantedFormats wanted) =>
        Answer.Created(result.Url(), result);

    public override bool Stores(OnVersion<BacktestRequest> request) => true;

    public override async Task<BacktestResponse?> FindStoredAsync(
        Requester requester,
        CancellationToken cancellation
    ) =>
        await store.FindReplayAsync(requester, cancellation) is { } stored
            ? BacktestResponse.From(stored)
            : null;

    // The rows are sorted and passed over for each peril and each pair, and the vine is drawn for
    // each peril. A compound peril needs a table for each row that claims, and for each class.
    private static Cost CostOf(BookSize book, VineModel model)
    {
        var perils = book.Perils;
        var claims = Math.Min(book.MeanClaims, (double)book.Rows / perils);
        var tables = VineCosts.TabulatingSeconds(model);
        return VineCosts.Drawing(
                (perils + 1.0) * BookSimulation.DrawsOfStratum(claims, perils),
                model.Vine
            )
            + new Cost(
                tables * (book.MeanClaims + LawClasses.MostClasses)
                    + 0.005e-6 * book.Rows * perils * perils,
                1.5e-6 * book.Rows * perils
            );
    }
}
