using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Backtests;

/// <param name="Checks">By kind, and then by the names of their perils.</param>
internal sealed record BacktestResult(
    IReadOnlyList<BacktestCheck> Checks,
    IReadOnlyList<Warning> Warnings
)
{
    public Verdict Verdict =>
        Checks.All(check => check.Passed) ? Verdict.Consistent : Verdict.Drifted;
}

/// <summary>
/// Compares a book with a model as it is priced. Nothing is refitted: each row has the model's own
/// marginals, at its own exposure, predictions and terms. The constructor checks the model and the
/// terms.
/// </summary>
internal sealed class Backtest
{
    // With fewer expected claims than this, a claim rate could rise by half and still pass.
    private const double FewClaims = 30;

    private readonly VineModel _model;
    private readonly PolicyPayout _payout;

    /// <param name="terms">The terms of the payout check, applied to what the book
    /// recorded.</param>
    public Backtest(VineModel model, Terms terms)
    {
        if (model.PerilsWithoutMarginal is [var peril, ..])
        {
            throw ProblemException.Impossible(
                "missing-marginal",
                null,
                $"This version has no marginal for '{peril}', so it expects nothing of its losses. "
                    + "Import it with a marginal for every peril, or score its vine instead."
            );
        }

        (_model, _payout) = (model, new(terms, model.Vine));
    }

    /// <summary>
    /// The number of claims that each peril's marginal was fitted to. A peril that is left out is
    /// taken to be known exactly.
    /// </summary>
    public IReadOnlyDictionary<string, int> FittedClaims { get; init; } =
        new Dictionary<string, int>();

    public BacktestResult Run(LossBook book, Work work)
    {
        book.RequireRows("usable rows");
        var perils = PerilRows.AllOf(_model, book, FittedClaims, work.Part(0, 0.1));
        if (Array.Find(perils, peril => peril.ObservedRows.Length == 0) is { } empty)
        {
            throw ProblemException.Impossible(
                "missing-values",
                "datasetId",
                $"The column '{empty.Name}' has no amount in any usable row."
            );
        }

        var marginals = Array.ConvertAll(perils, peril => new PerilChecks(peril, work.Unreported));
        var dependence = new DependenceChecks(_model.Vine, perils, _payout, work.Part(0.3, 0.9));
        (int First, int Second)[] pairs =
        [
            .. from first in Enumerable.Range(0, perils.Length)
            from second in Enumerable.Range(first + 1, perils.Length - first - 1)
            select (first, second),
        ];
        var ofPairs = work.Part(0.9, 1)
            .Select(pairs, pair =>
                dependence.OfPair(
                    pair.First,
                    pair.Second,
                    marginals[pair.First].LargeRows.Count(marginals[pair.Second].LargeRows.Contains)
                )
            );
        Finding?[] findings =
        [
            .. _model.Population == Population.All
                ? marginals.Select(peril => peril.ClaimRate())
                : [],
            .. marginals.SelectMany(peril => peril.Amounts()),
            .. ofPairs.SelectMany(pair => pair),
            dependence.ClaimFree(),
            dependence.Payout(),
        ];
        var checks = Judgement.Of([
            .. findings.OfType<Finding>().OrderBy(found => found.Check.Kind),
        ]);
        return new(checks, [.. _model.Warnings, .. Warnings(perils, checks)]);
    }

    private static bool HidesLargeLosses(BacktestCheck check, PerilRows peril) =>
        check is { Kind: BacktestKind.MeanSeverity, Passed: true, Uncapped: { } uncapped }
        && check.Perils[0] == peril.Name
        && uncapped.Actual > 2 * uncapped.Expected;

    private static IEnumerable<Warning> Warnings(PerilRows[] perils, BacktestCheck[] checks)
    {
        if (Named(peril => peril.ExpectedPaidRows < FewClaims) is { } rare)
        {
            yield return new(
                "few-claims",
                $"Fewer than {FewClaims} rows are expected to claim for {rare}, so only a very "
                    + "large change could show there. Test more rows before trusting a pass."
            );
        }

        if (Named(peril => !peril.Paid.Any(paid => paid > 0)) is { } silent)
        {
            yield return new(
                "no-claims",
                $"The book has no claim for {silent}, so no amount could be checked there."
            );
        }

        if (!checks.Any(check => check.Kind == BacktestKind.Payout))
        {
            yield return new(
                "no-payout",
                "The model all but never pays under these terms, so the payout was not checked."
            );
        }

        if (Named(peril => checks.Any(check => HidesLargeLosses(check, peril))) is { } hit)
        {
            yield return new(
                "large-losses",
                $"With no cap, the mean severity is over twice what was expected for {hit}. The "
                    + "check passed because it caps each loss. Look at the largest losses."
            );
        }

        if (checks.Any(check => check.Passed && check.AdjustedPValue <= Judgement.FalseAlarms))
        {
            yield return new(
                "small-gaps",
                "Some gaps are too wide for chance, but passed because they are too small to "
                    + "matter. See each check's adjustedPValue."
            );
        }

        string? Named(Func<PerilRows, bool> applies) =>
            string.Join(", ", perils.Where(applies).Select(peril => $"'{peril.Name}'"))
                is { Length: > 0 } names
                ? names
                : null;
    }
}
