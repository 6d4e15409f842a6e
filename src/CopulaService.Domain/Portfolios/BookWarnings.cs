namespace CopulaService.Domain.Portfolios;

/// <summary>
/// What to know about a simulated book, whatever is then read from its scenarios.
/// </summary>
internal static class BookWarnings
{
    /// <summary>On what the policies share.</summary>
    public static IEnumerable<Warning> OfSharing(AggregateSimulation simulation)
    {
        if (simulation is { Shocked: null, SystemicShare: 0, Book.Policies: > 1 })
        {
            yield return new(
                "independent-policies",
                "With no shocks and systemicShare 0, policies are independent of each "
                    + "other, so a large book diversifies the dependence between perils away. "
                    + "Give shocks or a shockModel for years that strike many policies at once."
            );
        }

        if (simulation.Shocked is not { } shocked)
        {
            yield break;
        }

        if (shocked is { Shocks: { Model.VaryByRegion: true, Regions: null }, Book.Policies: > 1 })
        {
            yield return new(
                "one-region",
                "The shocks vary by region, and the book is taken as one region, so all "
                    + "its policies share one regional draw. If it is spread wider, that "
                    + "overstates its tail: give portfolio.region."
            );
        }

        foreach (var (peril, shocks) in simulation.Book.Perils.Zip(shocked.Perils))
        {
            if (
                peril.Marginal is { ClaimProbability: 1, Frequency: null }
                && shocks.Shocks.Frequency is { } shock
                && shock.Cv + shock.RegionalCv > 0
            )
            {
                yield return new(
                    "shock-has-no-effect",
                    $"Where {peril.Name} claims with probability 1, a frequency shock "
                        + "cannot change its loss. Use a severity shock, or a compound marginal."
                );
            }
        }
    }

    public static IEnumerable<Warning> OfPerils(AggregateSimulation simulation)
    {
        var book = simulation.Book;
        if (book.HasIneffectiveExposure)
        {
            yield return new(
                "exposure-has-no-effect",
                "Where a claim probability is 1, exposure cannot change that peril's loss."
            );
        }

        foreach (var peril in book.Perils)
        {
            var name = peril.Name;
            foreach (var warning in peril.WidestTerms.Warnings(peril.Marginal, name))
            {
                yield return warning;
            }

            if (peril is { HasUnlimitedPolicy: true, Marginal.Severity.TailIndex: >= 0.5 })
            {
                yield return new(
                    "infinite-variance",
                    $"The unlimited loss of {name} has infinite variance, so the standard "
                        + "deviation, "
                        + "standard error and tail value at risk do not settle as scenarios are "
                        + "added."
                );
            }
        }
    }
}
