using CopulaService.Domain;
using CopulaService.Domain.Pricing;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>
/// A policy's deductibles and limits. Each peril's own apply first. The policy's then apply to the
/// sum over its perils.
/// </summary>
/// <param name="Deductible">The part of the year's total loss that the policyholder pays.</param>
/// <param name="Limit">The most that the policy pays in a year, after its deductible.</param>
/// <param name="Perils">Terms of single perils, by name.</param>
internal sealed record TermsSpec(
    double? Deductible = null,
    double? Limit = null,
    IReadOnlyDictionary<string, PerilTermsSpec>? Perils = null
)
{
    public static Terms Read(TermsSpec? terms) =>
        terms is null
            ? Terms.None
            : ProblemException.Within("terms", () =>
                new Terms(
                    new(terms.Deductible ?? 0, terms.Limit),
                    terms.Perils?.ToDictionary(
                        peril => peril.Key,
                        peril =>
                            ProblemException.Within($"perils.{peril.Key}", () =>
                                new Cover(peril.Value.Deductible ?? 0, peril.Value.Limit)
                            )
                    )
                )
            );
}

/// <summary>One peril's own terms.</summary>
/// <param name="Deductible">The part of this peril's loss that the policyholder pays.</param>
/// <param name="Limit">The most that is paid for this peril, after its deductible.</param>
internal sealed record PerilTermsSpec(double? Deductible = null, double? Limit = null);
