using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Fitting.Recorded;

/// <summary>
/// The distribution of each row's payment under one marginal, at the row's own exposure,
/// predictions and terms. The marginal need not have been fitted to these rows.
///
/// A row's amounts are divided by its scale, so that all rows share the marginal's own sizes.
/// </summary>
internal sealed class RowLaws
{
    // A total this close to an amount that has a probability of its own, such as twice the limit,
    // is that amount.
    private const double Rounding = 1e-9;

    private readonly double _usualSize;

    /// <param name="usualSize">
    /// The predicted size of a row whose claims have exactly the marginal's sizes. To treat
    /// predictions as a quote does, give the mean of those sizes.
    /// </param>
    public RowLaws(RecordedLosses losses, Marginal marginal, double usualSize)
    {
        (Losses, Marginal, _usualSize) = (losses, marginal, usualSize);
        var rows = Enumerable.Range(0, losses.Paid.Length).ToArray();
        var passing = Array.ConvertAll(Pack(Array.ConvertAll(rows, Deductible), 0), Size.Survival);
        ExpectedCounts = Array.ConvertAll(rows, row => GroundUpCount(row) * passing.Scalars()[row]);
        Chances = marginal.Frequency is { } frequency
            ? Array
                .ConvertAll(Pack(ExpectedCounts, 0), means =>
                    Abs(Expm1(frequency.LogNoClaim(means)))
                )
                .Scalars()[..rows.Length]
                .ToArray()
            : ExpectedCounts;
    }

    public RecordedLosses Losses { get; }

    public Marginal Marginal { get; }

    /// <summary>The ground-up size of one claim, or of a year's loss.</summary>
    public Distribution Size => Marginal.Amounts;

    /// <summary>Each row's expected number of payments.</summary>
    public double[] ExpectedCounts { get; }

    /// <summary>Each row's chance of any payment.</summary>
    public double[] Chances { get; }

    /// <summary>The expected total of a row's payments.</summary>
    public double ExpectedPayment(int row) =>
        GroundUpCount(row) is > 0 and var count
            ? count * Scale(row) * Size.LayerMean(Deductible(row), Limit(row))
            : 0;

    /// <summary>
    /// For each of <see cref="RecordedLosses.PaidRows"/>, the chances of a smaller payment and of
    /// one no larger, given that the row is paid. They differ where the payment is at a limit.
    /// </summary>
    public (Probability Lower, Probability Upper)[] Levels(Work work)
    {
        var rows = Losses.PaidRows;
        var levels = new (Probability, Probability)[rows.Length];

        // A compound total needs a table, which rows with the same distribution share.
        var groups = Enumerable
            .Range(0, rows.Length)
            .GroupBy(i => (GroundUpCount(rows[i]), Deductible(rows[i]), Limit(rows[i])))
            .ToList();
        work.For(groups.Count, group =>
        {
            var (count, deductible, limit) = groups[group].Key;
            var total = Marginal.Frequency is { } frequency
                ? Marginal
                    .WithClaims(frequency.WithMean(count, "exposure"))
                    .NetOfEachClaim(deductible, limit)
                    .Severity
                : null;
            foreach (var i in groups[group])
            {
                var paid = Losses.Paid[rows[i]] / Scale(rows[i]);
                levels[i] = total is null
                    ? LevelsOfYear(paid, deductible, limit)
                    : (total.CdfBelow(paid * (1 - Rounding)), total.Cdf(paid * (1 + Rounding)));
            }
        });
        return levels;
    }

    private (Probability, Probability) LevelsOfYear(double paid, double deductible, double limit)
    {
        var (start, amount) = (Size.Cdf(deductible), paid + deductible);
        return (
            GivenPaid(Size.CdfBelow(amount * (1 - Rounding))),
            paid >= limit ? Probability.One : GivenPaid(Size.Cdf(amount * (1 + Rounding)))
        );

        Probability GivenPaid(Probability level) =>
            Probability.Of((level - start) / start.Complement, level.Complement / start.Complement);
    }

    /// <summary>How many times larger a row's claims are than the marginal's.</summary>
    public double Scale(int row) => Losses.Scale(row, _usualSize);

    public double Deductible(int row) => Losses.Deductible(row) / Scale(row);

    public double Limit(int row) => Losses.Limit(row) / Scale(row);

    // A row that was not observed may have no prediction.
    public double GroundUpCount(int row)
    {
        var predicted = Losses.PredictedRates?[row] is { } own and not double.NaN
            ? own
            : (double?)null;
        return Marginal.Frequency is { } frequency
            ? (predicted ?? frequency.Mean) * Losses.IndexedExposure(row)
            : Marginal.ChanceOver(
                predicted ?? Marginal.ClaimProbability,
                Losses.IndexedExposure(row)
            );
    }
}
