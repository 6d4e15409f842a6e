using CopulaService.Domain.Models.Documents;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>
/// The marginal distributions of count and severity, and the constants that all methods share.
/// </summary>
/// <param name="Rebase">
/// The factor c that corrects the level of the predictions: E[S | N > 0] = c × expectedSeverity.
/// </param>
internal sealed record Margins(
    ClaimCounts Counts,
    SeverityShape Severity,
    double Rebase,
    SarmanovKernel Kernel
)
{
    /// <summary>
    /// A copy with another dispersion, clamped to the range that a severity allows.
    /// </summary>
    public Margins WithDispersion(double dispersion)
    {
        var allowed = SeverityShape.Dispersions;
        var clamped = Math.Clamp(dispersion, allowed.Lower, allowed.Upper);
        return this with { Severity = SeverityShape.Of(Severity.Family, clamped) };
    }
}
