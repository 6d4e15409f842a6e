using CopulaService.Domain.Distributions.Families;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>Estimates and checks the severities that the chosen families offer.</summary>
/// <param name="sorted">The claims, ascending.</param>
internal sealed class SeverityTrials(
    double[] sorted,
    ClaimSample claims,
    SeverityCheck check,
    SeverityChoice choice,
    CancellationToken cancellation
)
{
    private static readonly double[] HigherThresholds = [0.95, 0.99];

    private readonly SplicedFit? _splice =
        choice.Allows(Spliced.Definition) && check.Largest is { } largest
            ? new(sorted, largest)
            : null;

    /// <summary>
    /// Those that compete by BIC, best first: the parametric families, and a lognormal body with a
    /// tail above the lowest threshold.
    /// </summary>
    public List<SeverityTrial> Competing()
    {
        var trials = choice
            .Families.Where(family => family.Estimate is not null)
            .Select(family => Try(family, family.Parameters.Count, () => family.Estimate!(claims)))
            .ToList();
        if (_splice is not null)
        {
            trials.Add(WithLognormalBody(_splice));
        }
        else if (choice.IsGiven && choice.Allows(Spliced.Definition))
        {
            var fault = $"It needs {LargestClaims.FewestAmounts} different amounts in its tail.";
            trials.Add(SeverityTrial.Failed(Spliced.Definition, fault));
        }

        return [.. trials.OrderBy(trial => trial.Bic ?? double.PositiveInfinity)];
    }

    /// <summary>
    /// Those to turn to if no competitor passes, each closer to the claims than the last. They are
    /// estimated only when asked for.
    /// </summary>
    public IEnumerable<SeverityTrial> Reserves()
    {
        if (_splice is null)
        {
            yield break;
        }

        yield return WithEmpiricalBody(_splice);
        foreach (var level in HigherThresholds)
        {
            if (LargestClaims.Above(sorted, level, choice) is { } tail)
            {
                var higher = new SplicedFit(sorted, tail);
                yield return WithLognormalBody(higher);
                yield return WithEmpiricalBody(higher);
            }
        }
    }

    private SeverityTrial WithEmpiricalBody(SplicedFit splice) =>
        Try(Spliced.Definition, 0, () => (splice.WithEmpiricalBody(), null));

    private SeverityTrial WithLognormalBody(SplicedFit splice) =>
        Try(Spliced.Definition, SplicedFit.ParameterCount, () => splice.WithLognormalBody());

    private SeverityTrial Try(
        DistributionFamily family,
        int parameterCount,
        Func<(Distribution, double?)> estimate
    )
    {
        cancellation.ThrowIfCancellationRequested();
        if (claims.Amounts.Length == 1)
        {
            return SeverityTrial.Failed(family, "It needs claims of more than one amount.");
        }

        try
        {
            var (severity, perClaim) = estimate();
            var logLikelihood = perClaim * claims.Count;
            var bic = parameterCount * Math.Log(claims.Count) - 2 * logLikelihood;
            return new(family.Name, severity, logLikelihood, bic)
            {
                Fault = (bic is null ? null : check.DensityFault) ?? check.Fault(severity),
            };
        }
        catch (ProblemException problem)
        {
            return SeverityTrial.Failed(
                family,
                $"Its estimate of {problem.Field} is outside the family's range."
            );
        }
    }
}
