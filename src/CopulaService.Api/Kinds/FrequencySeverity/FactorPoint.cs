using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Api.Kinds.FrequencySeverity;

/// <summary>
/// The factor that corrects a premium for dependence, at one expected claim count.
/// </summary>
/// <param name="ExpectedCount">A policy's expected number of claims.</param>
/// <param name="Factor">What its premium is multiplied by.</param>
internal sealed record FactorPoint(double ExpectedCount, double Factor)
{
    private static readonly double[] Counts = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2];

    public static List<FactorPoint> CurveOf(FrequencySeverityModel model) =>
        [
            .. Counts
                .Where(model.ExpectedCounts.Contains)
                .Select(count => new FactorPoint(count, model.Factor(count))),
        ];
}

/// <summary>
/// The factor that corrects a premium for dependence, at one expected claim count.
/// </summary>
/// <param name="ExpectedCount">A policy's expected number of claims.</param>
/// <param name="Factor">What its premium is multiplied by.</param>
internal sealed record FactorChange(double ExpectedCount, Shift Factor);
