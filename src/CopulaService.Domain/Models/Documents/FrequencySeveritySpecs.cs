namespace CopulaService.Domain.Models.Documents;

/// <summary>The law of a policy's number of claims.</summary>
/// <param name="Family">poisson or negative-binomial.</param>
/// <param name="Dispersion">
/// For negative-binomial, where it is required: variance = mean + dispersion × mean².
/// </param>
internal sealed record FrequencySpec(string Family, double? Dispersion = null);

/// <summary>The law of a policy's average severity.</summary>
/// <param name="Family">gamma or lognormal.</param>
/// <param name="Dispersion">One claim's variance over its squared mean.</param>
internal sealed record SeveritySpec(string Family, double Dispersion);

/// <summary>The constants of Sarmanov's kernels, e^(−count × n) and e^(−severity × y).</summary>
/// <param name="Count">θ, from 0.01 to 10.</param>
/// <param name="Severity">
/// a, from 0.01 to 10. It acts on severity over its mean, so it has no unit.
/// </param>
internal sealed record SarmanovKernel(double Count = 1, double Severity = 1)
{
    public SarmanovKernel Checked() =>
        new(
            new Bounds(0.01, 10).Require(Count, "kernel.count"),
            new Bounds(0.01, 10).Require(Severity, "kernel.severity")
        );
}
