using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Backtests;

/// <summary>
/// One peril's rows, with what a version's marginal says of each at its own exposure, predictions
/// and terms. The rows are sorted by their contents, so no result depends on the book's order.
/// </summary>
internal sealed class PerilRows
{
    // A smaller chance than this is at the floor of what a probability can hold.
    private const double NoChance = 1e-80;

    private readonly RowLaws _laws;
    private readonly int[] _order;

    private PerilRows(string name, RowLaws laws, int[] order, int fittedClaims)
    {
        (Name, _laws, _order) = (name, laws, order);
        Paid = Array.ConvertAll(order, row => laws.Losses.Paid[row]);
        Chances = Array.ConvertAll(order, row =>
            double.IsNaN(laws.Losses.Paid[row]) || laws.Chances[row] < NoChance
                ? 0
                : laws.Chances[row]
        );
        ObservedRows = [.. Enumerable.Range(0, order.Length).Where(IsObserved)];
        ExpectedPaidRows = Chances.Sum();
        AlwaysClaims = Array.TrueForAll(ObservedRows, row => Chances[row] == 1);
        Doubt = fittedClaims > 0 ? ObservedRows.Sum(ExpectedCount) / fittedClaims : 0;
        ScaleError =
            fittedClaims > 0 && laws.Losses.PredictedSizes is not null
                ? ScaleError.Of(laws.Size, fittedClaims)
                : default;
    }

    public string Name { get; }

    public Marginal Marginal => _laws.Marginal;

    /// <summary>Each row's payment; NaN if the row was not observed.</summary>
    public double[] Paid { get; }

    /// <summary>Each row's chance of a payment; 0 if the row was not observed.</summary>
    public double[] Chances { get; }

    public int[] ObservedRows { get; }

    public double ExpectedPaidRows { get; }

    public bool AlwaysClaims { get; }

    /// <summary>
    /// The claims expected here for each claim that the fit saw; 0 for an imported model. See
    /// <see cref="CountLaw"/>.
    /// </summary>
    public double Doubt { get; }

    /// <summary>None unless a fitted marginal is rescaled to predicted sizes.</summary>
    public ScaleError ScaleError { get; }

    /// <summary>The number of claims in the book; null if it does not count them.</summary>
    public double? CountedClaims =>
        _laws.Losses.IsCompound ? _laws.Losses.ObservedRows.Sum(_laws.Losses.Count) : null;

    /// <summary>Every peril's rows, in the order of the perils' names.</summary>
    public static PerilRows[] AllOf(
        VineModel model,
        LossBook book,
        IReadOnlyDictionary<string, int> fittedClaims,
        Work work
    )
    {
        var names = model.Vine.Names;
        var laws = work.Select(names, name => LawsOf(book, name, model.Marginals[name]));
        var order = SortedByContents(laws);
        return work.Select([.. names.Zip(laws)], peril => new PerilRows(
            peril.First,
            peril.Second,
            order,
            fittedClaims.GetValueOrDefault(peril.First)
        ));
    }

    public bool IsObserved(int row) => !double.IsNaN(Paid[row]);

    public double Scale(int row) => _laws.Scale(_order[row]);

    public double ExpectedCount(int row) => _laws.ExpectedCounts[_order[row]];

    public double ExpectedPayment(int row) => _laws.ExpectedPayment(_order[row]);

    public LawKey KeyOf(int row) =>
        new(
            Marginal.Frequency is null ? 0 : _laws.GroundUpCount(_order[row]),
            _laws.Deductible(_order[row]),
            _laws.Limit(_order[row])
        );

    // A predicted size rescales the marginal's sizes to that mean, as it does in a quote.
    private static RowLaws LawsOf(LossBook book, string name, Marginal marginal)
    {
        var peril = book.Perils.ToList().IndexOf(name);
        var losses = book.Recorded(peril)
            ?? new(
                book.Losses[peril],
                book.Exposures?.ToArray(),
                book.Predictions?[peril] ?? new(),
                new()
            );
        return new(losses, marginal, (marginal.ClaimSize ?? marginal.Severity).PositiveMean);
    }

    // The payments come last, so that they do not change which rows a simulation samples.
    private static int[] SortedByContents(RowLaws[] perils)
    {
        var columns = perils
            .SelectMany(laws =>
                new Func<int, double>[]
                {
                    row => double.IsNaN(laws.Losses.Paid[row]) ? -1 : laws.ExpectedCounts[row],
                    laws.Scale,
                    laws.Deductible,
                    laws.Limit,
                }
            )
            .Concat(perils.Select(laws => (Func<int, double>)(row => laws.Losses.Paid[row])));
        var values = new double[perils[0].Chances.Length];
        var codes = Codes.Of(values);
        foreach (var column in columns.TakeWhile(_ => !codes.AllDistinct))
        {
            for (var row = 0; row < values.Length; row++)
            {
                values[row] = column(row) is var value && double.IsNaN(value) ? -1 : value;
            }

            if (values.AsSpan().ContainsAnyExcept(values[0]))
            {
                codes = codes.ThenBy(Codes.Of(values));
            }
        }

        return codes.SortedRows();
    }
}
