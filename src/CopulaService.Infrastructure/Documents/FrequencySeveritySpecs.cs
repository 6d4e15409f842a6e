using CopulaService.Domain;
using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Infrastructure.Documents;

/// <summary>The law of a policy's number of claims.</summary>
/// <param name="Family">poisson or negative-binomial.</param>
/// <param name="Dispersion">For negative-binomial, where it is required: variance = mean + dispersion × mean².</param>
internal sealed record FrequencySpec(string Family, double? Dispersion = null)
{
    public static FrequencySpec Of(ClaimCounts counts) => new(counts.Family, counts.Dispersion > 0 ? counts.Dispersion : null);

    public ClaimCounts ToCounts() => ProblemException.Within("frequency", () => new ClaimCounts(Family, Dispersion));
}

/// <summary>The law of a policy's average severity.</summary>
/// <param name="Family">gamma or lognormal.</param>
/// <param name="Dispersion">One claim's variance over its squared mean.</param>
internal sealed record SeveritySpec(string Family, double Dispersion)
{
    public SeverityShape ToShape() => ProblemException.Within("severity", () => SeverityShape.Of(Family, Dispersion));
}
