using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Fitting;
using CopulaService.Domain.Pricing;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>A peril that has a marginal, with what its fit stored.</summary>
/// <param name="Fit">Null for an imported version. It describes <see cref="Amounts"/>.</param>
internal sealed record ReportedPeril(string Name, Marginal Marginal, MarginalEvidence? Fit)
{
    public bool IsCompound => Marginal.Frequency is not null;

    public Distribution Amounts => Marginal.Amounts;

    public static List<ReportedPeril> AllOf(VineModel model, VineEvidence? evidence) =>
        [
            .. from peril in model.Vine.Perils
            where model.Marginals.ContainsKey(peril)
            select new ReportedPeril(
                peril,
                model.Marginals[peril],
                evidence?.Marginals.GetValueOrDefault(peril)
            ),
        ];
}
