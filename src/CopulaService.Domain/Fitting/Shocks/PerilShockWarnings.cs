using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>What to know about one peril's estimated shocks.</summary>
internal static class PerilShockWarnings
{
    private const double TrendSignificance = 0.05;
    private const double MaterialCv = 0.05;
    private const double TooSteady = 0.999;

    // Chance alone leaves a year that expects this many claims empty once in 150.
    private const double ClaimsToMiss = 5;

    public static IEnumerable<Warning> Of(FittedPerilShocks peril) =>
        [
            .. OfFrequency(peril),
            .. OfEstimate(peril.Name, "claim rate", peril.Evidence.Frequency),
            .. OfEstimate(peril.Name, "size of a loss", peril.Evidence.Severity),
            .. OfTerms(peril.Name, peril.Rates),
        ];

    public static IEnumerable<Warning> OfTerms(string peril, ClaimRates rates)
    {
        if (LogAmounts.AreCut(rates.Losses))
        {
            yield return new(
                "severity-shock-unmeasured",
                $"Deductibles or limits cut the amounts of '{peril}', so only its number of "
                    + "payments is indexed by year. Any change in its amounts stays in its "
                    + "severity."
            );
        }
    }

    private static IEnumerable<Warning> OfFrequency(FittedPerilShocks peril)
    {
        var (name, losses, table) = (peril.Name, peril.Rates.Losses, peril.Frequency.Cells.Table);
        if (peril is not { Evidence.Frequency: { } estimate, Split: { } split })
        {
            yield return !losses.IsCompound && losses.PaidRows.Length == losses.ObservedRows.Length
                ? new(
                    "always-claims",
                    $"'{name}' has a loss in every row, so it can show no frequency shock. Name "
                        + "its column of claim counts in recorded."
                )
                : new(
                    "shock-not-shown",
                    $"'{name}' has too few years, or too few rows in each, to show a frequency "
                        + "shock. It is given none."
                );
            yield break;
        }

        var highest = Math.Max(estimate.Cv.Interval[1], estimate.RegionalCv?.Interval[1] ?? 0);
        if (!estimate.InModel && highest > MaterialCv)
        {
            yield return new(
                "shock-not-shown",
                $"The years of '{name}' differ no more than chance allows, so it is given no "
                    + $"frequency shock. The data do not rule out a cv of {highest:F2}."
            );
        }

        if ((split.Regional ?? split.National).PValue > TooSteady)
        {
            yield return new(
                "steadier-than-chance",
                $"The claims of '{name}' vary less from year to year than its rows' scatter "
                    + "implies, as when the same policies claim every year. That hides shocks. "
                    + "Give predictions that tell those policies apart."
            );
        }

        string[] empty =
        [
            .. from year in estimate.Years.Zip(table.CellsOfYear)
            where year.First.Claims == 0 && peril.Frequency.Expected(year.Second) >= ClaimsToMiss
            select $"'{year.First.Year}'",
        ];
        if (empty.Length > 0)
        {
            yield return new(
                "year-without-claims",
                $"'{name}' has no claim in {string.Join(", ", empty)}, which counts as a very "
                    + "good year. If its claims were not recorded then, leave those cells empty "
                    + "and set missing to \"unobserved\"."
            );
        }
    }

    private static IEnumerable<Warning> OfEstimate(string peril, string what, ShockEstimate? found)
    {
        if (found?.Trend is { PValue: < TrendSignificance } trend)
        {
            yield return new(
                "trend",
                $"For '{peril}', the {what} {(trend.PerYear > 0 ? "rises" : "falls")} by "
                    + $"{100 * Math.Abs(trend.PerYear):F1}% a year, give or take "
                    + $"{100 * trend.StandardError:F1}. That is no shock, and was taken out. "
                    + "Nothing projects it: allow for it in your marginals or predictions."
            );
        }

        if (
            found is { InModel: true }
            && Math.Max(found.Cv.Estimate, found.RegionalCv?.Estimate ?? 0) >= Shock.LargestCv
        )
        {
            yield return new(
                "estimate-on-bound",
                $"For '{peril}', the {what} varies more than a cv of {Shock.LargestCv} allows, "
                    + "and is stored at that. Model such a peril by its events."
            );
        }
    }
}
