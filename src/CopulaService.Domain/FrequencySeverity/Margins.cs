namespace CopulaService.Domain.FrequencySeverity;

/// <summary>What every method shares.</summary>
/// <param name="Rebase">c, which turns a policy's expected severity into M = E[S | N > 0].</param>
internal sealed record Margins(
    ClaimCounts Counts, SeverityShape Severity, double Rebase, SarmanovKernel Kernel)
{
    /// <summary>
    /// These margins with another d, kept within the range that a severity allows.
    /// </summary>
    public Margins WithDispersion(double dispersion)
    {
        var allowed = SeverityShape.Dispersions;
        var clamped = Math.Clamp(dispersion, allowed.Lower, allowed.Upper);
        return this with { Severity = SeverityShape.Of(Severity.Family, clamped) };
    }
}

/// <summary>The constants of Sarmanov's kernels, e^(−count × n) and e^(−severity × y).</summary>
/// <param name="Count">θ, from 0.01 to 10.</param>
/// <param name="Severity">a, from 0.01 to 10. It acts on severity over its mean, so it has no unit.</param>
internal sealed record SarmanovKernel(double Count = 1, double Severity = 1)
{
    public SarmanovKernel Checked() =>
        new(new Bounds(0.01, 10).Require(Count, "kernel.count"), new Bounds(0.01, 10).Require(Severity, "kernel.severity"));
}
