using CopulaService.Domain.Copulas.Families;

namespace CopulaService.Domain.Copulas;

/// <summary>Every copula family. To add one, write its class and list it here.</summary>
internal static class CopulaCatalogue
{
    /// <summary>
    /// The families that a fit compares unless it is told otherwise. Of two that score alike, the
    /// earlier wins.
    /// </summary>
    public static IReadOnlyList<CopulaFamily> Defaults { get; } =
    [
        Independence.Family,
        new Gaussian(),
        new Student(),
        new Clayton(),
        new Gumbel(),
        new Frank(),
        new Joe(),
    ];

    public static IReadOnlyList<CopulaFamily> All { get; } =
    [
        .. Defaults,
        new BB1(),
        new BB6(),
        new BB7(),
        new BB8(),
        new Plackett(),
        new Fgm(),
        new PowerDivergence(),
        new Galambos(),
        new HuslerReiss(),
        new ExtremalT(),
        new Tawn(),
        new TawnMixed(),
        new MM1(),
    ];

    public static CopulaFamily Find(string name, string field) =>
        All.FirstOrDefault(family => family.Name == name)
        ?? throw ProblemException.Impossible(
            "unknown-family",
            field,
            $"'{name}' is not a copula family. Choose from "
                + $"{string.Join(", ", All.Select(family => family.Name))}."
        );
}
