using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>One peril's part in a fit of shocks.</summary>
/// <param name="Split">Of its frequency; null if the data cannot show one.</param>
internal sealed record FittedPerilShocks(
    string Name,
    ClaimRates Rates,
    FrequencySignal Frequency,
    VarianceSplit? Split,
    PerilShockEvidence Evidence
);

/// <summary>Shocks that were estimated from a book's years, by the method of moments.</summary>
internal sealed record ShockFit(
    ShocksSpec Shocks,
    ShockEvidence Evidence,
    IReadOnlyList<Warning> Warnings
)
{
    // A level and a trend pass through any two years.
    private const int FewestYears = 3;

    public static ShockFit Of(YearTable table, ShockFamily family, Work work)
    {
        RequireYears(table);
        var book = table.Book;
        var perils = work.Part(0, 0.8)
            .Select(
                [.. book.Indices.OrderBy(peril => book.Perils[peril], StringComparer.Ordinal)],
                peril => Fit(table, peril, family, work)
            );
        if (Array.TrueForAll(perils, peril => peril.Evidence is (null, null)))
        {
            throw ProblemException.Impossible(
                "cannot-fit",
                "datasetId",
                "The table cannot tell a shock from chance for any peril. It needs a row for each "
                    + $"policy and year, and a region that has {FewestYears} years, with "
                    + "claims and "
                    + "several policies in each."
            );
        }

        var (correlations, copula) = ShockCorrelation.Among(
            [
                .. from peril in perils
                where peril.Evidence.Frequency?.InModel == true
                select (peril.Name, peril.Split!),
            ],
            work.Part(0.8, 1)
        );
        var shocks = perils.ToDictionary(
            peril => peril.Name,
            peril => new PerilShocks(
                peril.Evidence.Frequency?.ToShock(family),
                peril.Evidence.Severity?.ToShock(family)
            )
        );
        return new(
            new(shocks, copula),
            new(
                VariancePart.Confidence,
                perils.ToDictionary(peril => peril.Name, peril => peril.Evidence),
                correlations
            ),
            [.. YearWarnings.Of(table, perils), .. perils.SelectMany(PerilShockWarnings.Of)]
        );
    }

    private static FittedPerilShocks Fit(YearTable table, int peril, ShockFamily family, Work work)
    {
        var name = table.Book.Perils[peril];
        if (!Array.Exists(table.Book.Losses[peril], loss => loss > 0))
        {
            throw ProblemException.Impossible(
                "no-claims",
                $"perils[{peril}]",
                $"'{name}' has no loss above zero. Leave it out of the fit."
            );
        }

        var rates = new ClaimRates(table, peril, work);
        var frequency = new FrequencySignal(table, rates);
        var (split, ofFrequency) = Measure(frequency);
        var ofSeverity = LogAmounts.AreCut(rates.Losses)
            ? null
            : Measure(new SeveritySignal(table, rates.Losses)).Estimate;
        return new(name, rates, frequency, split, new(ofFrequency, ofSeverity));

        (VarianceSplit? Split, ShockEstimate? Estimate) Measure(ShockSignal signal) =>
            VarianceSplit.Of(signal.Cells, signal.IsRatio) is { } found
                ? (found, ShockEstimate.Of(signal, found, family))
                : default;
    }

    private static void RequireYears(YearTable table)
    {
        if (table.Years.Length < FewestYears)
        {
            throw ProblemException.Impossible(
                "too-few-years",
                "year",
                "The table has only "
                    + $"'{string.Join("' and '", table.Years)}'. "
                    + $"It takes {FewestYears} years to tell a shock from a level and a trend, "
                    + "and ten or more to measure one."
            );
        }
    }
}
