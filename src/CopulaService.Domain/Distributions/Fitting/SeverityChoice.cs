namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>The families from which a fit may choose one peril's severity or claim size.</summary>
internal sealed record SeverityChoice
{
    /// <param name="families">Their names, or null for every family.</param>
    /// <param name="field">What an error should blame.</param>
    public SeverityChoice(IReadOnlyList<string>? families, string field)
    {
        if (families is [])
        {
            throw ProblemException.Impossible("empty-list", field, "List at least one family.");
        }

        Field = field;
        IsGiven = families is not null;
        Families = families is null
            ? DistributionCatalogue.Families
            : [.. DistributionCatalogue.Families.Intersect(families.Select(Find))];

        DistributionFamily Find(string name, int index)
        {
            try
            {
                return DistributionCatalogue.Find(name);
            }
            catch (ProblemException problem)
            {
                throw ProblemException.Impossible(
                    problem.Code,
                    $"{field}[{index}]",
                    problem.Reason
                );
            }
        }
    }

    public static SeverityChoice Any { get; } = new(null, "severities");

    /// <summary>What an error should blame.</summary>
    public string Field { get; }

    /// <summary>In the catalogue's order.</summary>
    public IReadOnlyList<DistributionFamily> Families { get; }

    /// <summary>Whether the caller named the families, so that no other may stand in.</summary>
    public bool IsGiven { get; }

    /// <summary>Whether the claims were drawn with replacement, so that many repeat.</summary>
    public bool IsResampled { get; init; }

    /// <summary>
    /// How many different amounts to demand in place of this many. About 63% of resampled claims
    /// differ, and nearly always a third of them.
    /// </summary>
    public int AmountsNeeded(int usually) => IsResampled ? usually / 3 : usually;

    public bool Allows(DistributionFamily family) => Families.Contains(family);
}
