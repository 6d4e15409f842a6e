using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Books;

/// <summary>
/// Reads each policy's own terms from a portfolio's table. The constructor checks that the columns
/// exist.
/// </summary>
internal sealed class PortfolioTerms
{
    private const string Field = "portfolio.termColumns";

    private readonly TermColumns _columns;
    private readonly List<(string Peril, PerilTermColumns Columns, string Field)> _perils;

    /// <param name="marginals">In the model's own order.</param>
    public PortfolioTerms(
        StoredTable table,
        TermColumns columns,
        VineModel model,
        IReadOnlyList<Marginal> marginals
    )
    {
        _columns = columns;
        _perils = columns.ByPeril(model.Vine.Perils, Field);
        RequireCover(columns.Deductible, columns.Limit, Field);
        foreach (var ((_, own, field), marginal) in _perils.Zip(marginals))
        {
            own.RequireSuits(marginal, field);
            RequireCover(own.Deductible, own.Limit, field);
            RequireCover(own.PerClaim?.Deductible, own.PerClaim?.Limit, $"{field}.perClaim");
            Require(own.Covered, $"{field}.covered");
        }

        void RequireCover(string? deductible, string? limit, string field)
        {
            Require(deductible, $"{field}.deductible");
            Require(limit, $"{field}.limit");
        }

        void Require(string? column, string field)
        {
            if (column is not null)
            {
                table.IndexOf(column, field);
            }
        }
    }

    /// <summary>
    /// The terms of the rows that were not dropped. Call it once all else is read.
    /// </summary>
    public static OwnTerms Kept(OwnTerms terms, RowSelection rows)
    {
        return new(
            Keep(terms.Policy),
            [
                .. terms.Perils.Select(peril => new OwnPerilTerms(
                    Keep(peril.PerClaim),
                    Keep(peril.Annual),
                    rows.Kept(peril.Covered)
                )),
            ]
        );

        OwnCovers Keep(OwnCovers covers) =>
            new(rows.Kept(covers.Deductibles), rows.Kept(covers.Limits));
    }

    public async Task<OwnTerms> ReadAsync(RowSelection rows)
    {
        var perils = new List<OwnPerilTerms>();
        foreach (var (_, own, field) in _perils)
        {
            var covered = own.Covered is null
                ? null
                : await rows.FlagsAsync(own.Covered, $"{field}.covered");
            perils.Add(
                new(
                    await CoversAsync(
                        own.PerClaim?.Deductible,
                        own.PerClaim?.Limit,
                        $"{field}.perClaim",
                        covered
                    ),
                    await CoversAsync(own.Deductible, own.Limit, field, covered),
                    covered
                )
            );
        }

        return new(await CoversAsync(_columns.Deductible, _columns.Limit, Field, null), perils);

        async Task<OwnCovers> CoversAsync(
            string? deductible,
            string? limit,
            string field,
            double[]? covered
        ) =>
            new(
                await TermAsync(deductible, $"{field}.deductible", Bounds.Amounts, 0, covered),
                await TermAsync(
                    limit,
                    $"{field}.limit",
                    Bounds.Positive,
                    double.PositiveInfinity,
                    covered
                )
            );

        // A policy that does not insure the peril may have anything there, such as a limit of 0.
        async Task<double[]?> TermAsync(
            string? column,
            string field,
            Bounds bounds,
            double none,
            double[]? covered
        ) =>
            column is null
                ? null
                : await rows.TermsAsync(column, field, bounds, none, row => covered?[row] != 0);
    }
}
