using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Shocks;

/// <summary>
/// The good and bad years that all of a book's policies share. Given the shocks, policies are
/// independent and follow the vine. Severity shocks are independent of everything else.
/// </summary>
internal sealed class ShockModel
{
    /// <param name="copula">
    /// Joins the national draws of the <see cref="Joined"/> perils and, separately in each region,
    /// their regional ones. Null for independence.
    /// </param>
    /// <param name="isCommon">Whether those perils all take the same rank instead.</param>
    public ShockModel(
        IReadOnlyDictionary<string, PerilShocks> perils,
        AnyCopula? copula = null,
        bool isCommon = false
    )
    {
        Perils = new SortedDictionary<string, PerilShocks>(
            perils.ToDictionary(),
            StringComparer.Ordinal
        );
        Joined = [.. Perils.Keys.Where(peril => Perils[peril].Frequency is not null)];
        (Copula, IsCommon) = (copula, isCommon);
        if (Perils.Count is 0 or > PerilSet.Capacity)
        {
            throw ProblemException.Impossible(
                Perils.Count == 0 ? "empty-list" : "limit-exceeded",
                "perils",
                $"Give the shocks of 1 to {PerilSet.Capacity} perils."
            );
        }

        foreach (var (peril, shocks) in Perils)
        {
            Require(shocks.Frequency, $"perils.{peril}.frequency");
            Require(shocks.Severity, $"perils.{peril}.severity");
        }

        if (copula is not null && isCommon)
        {
            throw ProblemException.Impossible(
                "conflicting-fields",
                "common",
                "Give either a copula or common, not both."
            );
        }

        if (copula is not null && copula.Dimension != Joined.Count)
        {
            throw ProblemException.Impossible(
                "wrong-dimension",
                "copula",
                $"The copula joins {copula.Dimension} variables, and {Joined.Count} of the "
                    + "perils have a frequency shock."
            );
        }
    }

    /// <summary>Each peril's shocks, in the order of their names.</summary>
    public IReadOnlyDictionary<string, PerilShocks> Perils { get; }

    /// <summary>The perils that have a frequency shock, in the order of their names.</summary>
    public IReadOnlyList<string> Joined { get; }

    public AnyCopula? Copula { get; }

    public bool IsCommon { get; }

    /// <summary>Whether the frequency shocks of different perils depend on each other.</summary>
    public bool AreDependent => Joined.Count > 1 && (IsCommon || Copula is not null);

    public bool VaryByRegion =>
        Perils.Values.Any(peril =>
            peril.Frequency?.RegionalCv > 0 || peril.Severity?.RegionalCv > 0
        );

    private static void Require(Shock? shock, string field)
    {
        var cvs = new Bounds(0, Shock.LargestCv);
        cvs.Require(shock?.Cv ?? 0, $"{field}.cv");
        cvs.Require(shock?.RegionalCv ?? 0, $"{field}.regionalCv");
    }
}
