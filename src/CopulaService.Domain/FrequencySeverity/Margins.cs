using CopulaService.Domain.Models.Documents;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>What every method shares.</summary>
/// <param name="Rebase">c, which turns a policy's expected severity into M = E[S | N > 0].</param>
internal sealed record Margins(
    ClaimCounts Counts,
    SeverityShape Severity,
    double Rebase,
    SarmanovKernel Kernel
)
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
