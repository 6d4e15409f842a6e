using CopulaService.Domain.Shocks;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios.Shocked;

/// <summary>The shocks on a book.</summary>
/// <param name="Regions">Each row's region; null if the book is one region.</param>
internal sealed record BookShocks(ShockModel Model, Codes? Regions = null);

/// <summary>One region's policies, as a range of a sorted book.</summary>
/// <param name="MostShares">For each peril, its largest share of a policy's total rate.</param>
internal sealed record Region(int First, int End, double[] MostShares);

/// <summary>
/// A book under shocks. Policies are sorted by region and then by their total rate, highest first,
/// as <see cref="ShockedYearSimulator"/> requires.
/// </summary>
internal sealed class ShockedBook
{
    private readonly int[] _rows;
    private readonly double[] _totalRates;

    // The rates at which claims are proposed: each sorted policy's, one peril after another.
    private readonly double[] _rates;

    public ShockedBook(Book book, BookShocks shocks)
        : this(book, shocks, null, []) { }

    /// <summary>
    /// The same policies under another model, proposing as <see cref="Book.ProposingLike"/> does.
    /// </summary>
    public ShockedBook(Book book, ShockedBook other, IReadOnlyList<double> multiples)
        : this(book, other.Shocks, other, multiples) { }

    private ShockedBook(
        Book book,
        BookShocks shocks,
        ShockedBook? other,
        IReadOnlyList<double> multiples
    )
    {
        (Book, Shocks, ProposesOwnRates) = (book, shocks, other is null);
        int[] rows = [.. Enumerable.Range(0, book.IsUniform ? 1 : book.Policies)];
        Perils = Array.ConvertAll(book.Perils, peril => new ShockedPeril(
            peril,
            shocks.Model.Perils.GetValueOrDefault(peril.Name) ?? new(),
            rows.Length
        ));
        ProposalRates =
        [
            .. Perils.Select(
                (peril, i) =>
                    other is null
                        ? peril.Rates
                        :
                        [
                            .. peril.Rates.Zip(other.Perils[i].Rates, (own, theirs) =>
                                Math.Max(own, multiples[i] * theirs)
                            ),
                        ]
            ),
        ];
        var totals = Array.ConvertAll(rows, row => ProposalRates.Sum(rates => rates[row]));
        RadixSort.Sorted(Array.ConvertAll(totals, total => -total), out var byRate);
        var regions = shocks is { Model.VaryByRegion: true, Regions: { } given }
            ? given
            : new(new int[rows.Length], 1);
        _rows = regions.SortedRows(byRate);
        _totalRates = totals.At(_rows);
        _rates = [.. _rows.SelectMany(row => ProposalRates.Select(rates => rates[row]))];

        var (sizes, first) = (book.IsUniform ? [book.Policies] : regions.Frequencies(), 0);
        Regions = Array.ConvertAll(sizes, size => RegionOf(first, first += size));
    }

    public Book Book { get; }

    public BookShocks Shocks { get; }

    public ShockedPeril[] Perils { get; }

    /// <summary>By peril and row. They are at least the perils' own rates.</summary>
    public double[][] ProposalRates { get; }

    public bool ProposesOwnRates { get; }

    public Region[] Regions { get; }

    /// <summary>About how many policy-years are drawn in one scenario.</summary>
    public double DrawsPerScenario =>
        _totalRates.Sum(total => Math.Min(total, 1)) * (Book.IsUniform ? Book.Policies : 1);

    public int RowOf(int policy) => _rows[IndexOf(policy)];

    public double TotalRate(int policy) => _totalRates[IndexOf(policy)];

    public ReadOnlySpan<double> RatesOf(int policy) =>
        _rates.AsSpan(IndexOf(policy) * Perils.Length, Perils.Length);

    private int IndexOf(int policy) => _rows.Length == 1 ? 0 : policy;

    private Region RegionOf(int first, int end)
    {
        var shares = new double[Perils.Length];
        for (
            var policy = first;
            policy < Math.Min(end, _rows.Length) && TotalRate(policy) > 0;
            policy++
        )
        {
            for (var peril = 0; peril < shares.Length; peril++)
            {
                shares[peril] = Math.Max(shares[peril], RatesOf(policy)[peril] / TotalRate(policy));
            }
        }

        return new(first, end, shares);
    }
}
