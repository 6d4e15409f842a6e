using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// Two columns of losses, on which copulas are compared and from which a two-peril model is made.
/// </summary>
internal sealed class PairLosses
{
    private readonly IReadOnlyList<string> _perils;
    private readonly double[][] _losses;
    private readonly Population _population;
    private readonly LossBook _book;

    public PairLosses(
        IReadOnlyList<string> perils,
        double[] first,
        double[] second,
        Population population
    )
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, first.Length)
                .Where(row => population == Population.All || (first[row] > 0 && second[row] > 0)),
        ];
        _perils = perils;
        _losses =
        [
            Array.ConvertAll(rows, row => first[row]),
            Array.ConvertAll(rows, row => second[row]),
        ];
        _population = rows.Length == first.Length ? Population.All : population;
        _book = new(perils, _losses, null);
    }

    public int Rows => _book.Rows;

    public CopulaComparison Compare(ComparisonSettings settings, Work work)
    {
        _book.RequireRows(_population == Population.All ? "usable rows" : "rows with both losses");
        _book.RequireVariation("columns");
        var comparison = new CopulaComparer(
            _perils,
            RankedPair.Of(_losses[0], _losses[1]),
            settings,
            work
        ).Compare();
        return comparison with { Warnings = [.. _book.SizeWarnings, .. comparison.Warnings] };
    }

    /// <summary>
    /// A model of the fitted copula, with marginals fitted to the same rows. If the copula saw only
    /// joint claims, marginals from the whole book would not match it.
    /// </summary>
    public FittedModel ModelOf(FittedCandidate fit, Work work)
    {
        var vine = new Vine(_perils, [new(_perils[0], _perils[1], [], fit.Copula)]);
        return _book.WithMarginals(
            new(vine, fit.Score, [fit.Score.LogLikelihood], []),
            ObservedBook.Weighted(_losses, null),
            _population,
            work.Unreported
        );
    }
}
