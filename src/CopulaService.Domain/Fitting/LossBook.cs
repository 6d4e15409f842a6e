using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Fitting.Shocks;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// A book's losses, with a row for each policy and a column for each peril. A whole model, the vine
/// and its marginals, is fitted from it.
/// </summary>
/// <param name="losses">
/// One column for each peril. No loss is negative, and NaN marks one that was not observed.
/// </param>
/// <param name="exposures">All positive; null for one unit each.</param>
/// <param name="predictions">
/// A rating model's predictions for each peril, or null. With them, the vine is fitted only to the
/// dependence that they do not explain.
/// </param>
internal sealed class LossBook(
    IReadOnlyList<string> perils,
    IReadOnlyList<double[]> losses,
    double[]? exposures,
    IReadOnlyList<Predictions>? predictions = null
)
{
    public const int FewestRows = 10;

    private const int FewRows = 100;

    public IReadOnlyList<string> Perils => perils;

    public IReadOnlyList<double[]> Losses => losses;

    public IReadOnlyList<Predictions>? Predictions => predictions;

    /// <summary>Whether any predictions are the user's, and not just indices of years.</summary>
    public bool HasRatingModel { get; init; } =
        predictions?.Any(peril => peril != new Predictions()) == true;

    /// <summary>
    /// The counts and terms of the perils that have any, by name. Such a peril's rows are ranked by
    /// its fitted marginal, and exposure is then a weight for no peril.
    /// </summary>
    public IReadOnlyDictionary<string, Recording> Recordings { get; init; } =
        new Dictionary<string, Recording>();

    /// <summary>
    /// The families that a peril's severity may have, by name. Others may have any.
    /// </summary>
    public IReadOnlyDictionary<string, SeverityChoice> Severities { get; init; } =
        new Dictionary<string, SeverityChoice>();

    /// <summary>
    /// Each row's year and region, if the book has them and they are not divided out.
    /// </summary>
    public YearsAndRegions? Years { get; init; }

    public int Rows => losses[0].Length;

    public double[]? Exposures => exposures;

    /// <summary>
    /// In a resampled book, marks each row that repeats an earlier one, and so is no tie with it.
    /// </summary>
    public bool[]? Copies { get; init; }

    public IEnumerable<Warning> SizeWarnings =>
        Rows < FewRows
            ?
            [
                new(
                    "few-rows",
                    $"With {Rows} rows, the choice of families and their tails is little better "
                        + "than a guess."
                ),
            ]
            : [];

    public int[] Indices => [.. Enumerable.Range(0, perils.Count)];

    /// <summary>A peril's losses with its counts and terms; null if it has neither.</summary>
    public RecordedLosses? Recorded(int peril) =>
        Recordings.GetValueOrDefault(perils[peril]) is { } recording
            ? new(losses[peril], exposures, predictions?[peril] ?? new(), recording)
            : null;

    public SeverityChoice SeverityChoiceOf(int peril) =>
        (Severities.GetValueOrDefault(perils[peril]) ?? SeverityChoice.Any) with
        {
            IsResampled = Copies is not null,
        };

    public void RequireRows(string kind)
    {
        if (Rows < FewestRows)
        {
            throw ProblemException.Impossible(
                "too-few-rows",
                "datasetId",
                $"There are {Rows} {kind}, and at least {FewestRows} are needed."
            );
        }
    }

    public void RequireAmounts()
    {
        for (var peril = 0; peril < perils.Count; peril++)
        {
            if (!losses[peril].AsSpan().ContainsAnyExcept(double.NaN))
            {
                throw ProblemException.Impossible(
                    "missing-values",
                    "datasetId",
                    $"The column '{perils[peril]}' has no amount in any usable row."
                );
            }
        }
    }

    public void RequireVariation(string field)
    {
        for (var peril = 0; peril < perils.Count; peril++)
        {
            var amounts = Unobserved.Without(losses[peril], null).Amounts;
            if (!amounts.AsSpan().ContainsAnyExcept(amounts[0]))
            {
                throw ProblemException.Impossible(
                    "constant-column",
                    $"{field}[{peril}]",
                    $"The column '{perils[peril]}' is {amounts[0]} in every row, so it can show no "
                        + "dependence. Leave it out."
                );
            }
        }
    }
}
