using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Portfolios.Shocked;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Books;

/// <summary>A book's policies.</summary>
/// <param name="BookOf">Makes them a book under any model of their perils.</param>
/// <param name="Regions">Each policy's region, if a column gives them.</param>
/// <param name="Warnings">Those from reading them.</param>
internal sealed record BookRows(
    Func<VineModel, Book> BookOf,
    Codes? Regions,
    IReadOnlyList<Warning> Warnings
);

/// <summary>
/// A checked request for a book. A portfolio's rows are read only when the plan runs. Until then,
/// identical policies stand in for it, to estimate the cost and the number of shards.
/// </summary>
internal sealed class PlannedBook
{
    private readonly IBookRequest _request;
    private readonly Limits _limits;
    private readonly Terms _terms;
    private readonly PortfolioTable? _portfolio;

    private PlannedBook(
        IBookRequest request,
        ModelVersion version,
        VineModel model,
        ChosenShocks? shocks,
        StoredTable? table,
        Limits limits
    )
    {
        (_request, Version, Model, Shocks, _limits) = (request, version, model, shocks, limits);
        _terms = TermsSpec.Read(request.Terms);
        var marginals = MarginalSpec.ToOverrides(request.Marginals);
        _portfolio = table is null ? null : new(table, request.Portfolio!, model, marginals);
        StandIn = new(
            other =>
                _portfolio?.StandIn(_terms)
                ?? new(other, request.Policies!.Value, _terms, marginals),
            null,
            []
        );
    }

    public ModelVersion Version { get; }

    public VineModel Model { get; }

    /// <summary>Null if there are none.</summary>
    public ChosenShocks? Shocks { get; }

    /// <summary>The policies themselves, if they are all alike.</summary>
    public BookRows StandIn { get; }

    public bool HasRowsToRead => _portfolio is not null;

    /// <summary>The warnings of its versions, and on how they are put together.</summary>
    public IEnumerable<Warning> Warnings =>
        [.. Model.Warnings, .. Version.PriceWarnings(), .. Shocks?.Warnings ?? [], .. Mismatches()];

    public static async Task<PlannedBook> CheckAsync(
        ModelVersion version,
        IBookRequest request,
        PreparedModels models,
        Limits limits,
        CheckContext check
    )
    {
        var model = models.VineOf(version).Model;
        var table = request switch
        {
            { Policies: not null, Portfolio: null } => null,
            { Policies: null, Portfolio: { } columns } => await check.DatasetAsync(
                columns.DatasetId,
                "portfolio.datasetId"
            ),
            _ => throw ProblemException.Malformed(
                "missing-field",
                "policies",
                "Give either policies or portfolio."
            ),
        };
        return new(
            request,
            version,
            model,
            await ChosenShocks.OfAsync(request, model.Vine.Perils, models, check),
            table,
            limits
        );
    }

    public async Task<BookRows> ReadAsync(RunContext run) =>
        _portfolio is null ? StandIn : await _portfolio.ReadAsync(_terms, run);

    /// <param name="shards">Null to choose the number by the amount of work.</param>
    public AggregateSimulation Simulation(
        BookRows rows,
        int scenarios,
        bool attribution,
        long seed,
        int? shards
    )
    {
        var book = rows.BookOf(Model);
        Limits.Require(
            (double)book.Policies * scenarios,
            "scenarios",
            "policy-years",
            _limits.PolicyYears,
            nameof(_limits.PolicyYears)
        );
        var shocks = Shocks is null ? null : new BookShocks(Shocks.Model, rows.Regions);
        return new(
            Model.Vine,
            book,
            scenarios,
            _request.SystemicShare,
            attribution,
            seed,
            shards,
            shocks
        );
    }

    private IEnumerable<Warning> Mismatches()
    {
        var isNet = Version.IsNetOfYears();
        if (Shocks is not null && Version.Fit is not null && !isNet)
        {
            yield return new(
                "shocks-counted-twice",
                $"Version {Version.Version} of '{Version.Model}' was fitted without year. "
                    + "If its data span several years or regions, it already holds their "
                    + "shocks, and these count them again. Fit it with year and region."
            );
        }

        if (Shocks is null && isNet)
        {
            yield return new(
                "shocks-left-out",
                $"Version {Version.Version} of '{Version.Model}' was fitted with year, so "
                    + "its good and bad years were taken out. Give shockModel to put them back."
            );
        }

        if (_request.Portfolio?.Region is not null && Shocks?.Model.VaryByRegion != true)
        {
            yield return new(
                "region-has-no-effect",
                "No shock has a regionalCv, so the regions change nothing."
            );
        }
    }
}
