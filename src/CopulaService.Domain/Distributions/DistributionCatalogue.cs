using CopulaService.Domain.Distributions.Families;

namespace CopulaService.Domain.Distributions;

/// <summary>
/// Every family of distributions. Validation, fitting and the shared tests all read this list.
/// </summary>
internal static class DistributionCatalogue
{
    public static IReadOnlyList<DistributionFamily> Families { get; } =
    [
        Lognormal.Definition,
        Gamma.Definition,
        Weibull.Definition,
        Pareto.Definition,
        Lomax.Definition,
        GeneralizedPareto.Definition,
        Normal.Definition,
        Empirical.Definition,
        Spliced.Definition,
    ];

    public static DistributionFamily Find(string? name) =>
        name is null
            ? throw ProblemException.Missing("family")
            : Families.FirstOrDefault(family => family.Name == name)
                ?? throw ProblemException.Impossible(
                    "unknown-family",
                    "family",
                    $"There is no distribution called '{name}'. Choose from "
                        + $"{string.Join(", ", Families.Select(family => family.Name))}."
                );
}
