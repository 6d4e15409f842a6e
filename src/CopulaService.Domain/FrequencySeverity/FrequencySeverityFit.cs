using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>
/// One method in a comparison, at its own estimate. A method that failed has only its error.
/// </summary>
/// <param name="MeanDeviance">
/// How far its mean severities are from the book's. Lower is better.
/// </param>
internal sealed record MethodComparison(
    string Method,
    double? Estimate,
    double? LogLikelihood,
    int ParameterCount,
    double? Aic,
    double? Bic,
    string? Error,
    double? MeanDeviance = null
);

/// <summary>A frequency-severity version's <c>fit</c>, as stored.</summary>
/// <param name="Estimate">Omega, rho, theta or gamma; null for independence.</param>
/// <param name="Likelihood">
/// Sarmanov's maximum-likelihood omega, which depends on the severity's shape.
/// </param>
/// <param name="Reason">Why <c>auto</c> took this method; null if the request named it.</param>
internal sealed record FrequencySeveritySummary(
    string Method,
    double? Estimate,
    double? StandardError,
    IReadOnlyList<double>? Interval,
    IReadOnlyList<double>? Bounds,
    ParameterEstimate? Likelihood,
    double Rebase,
    double Dispersion,
    double PortfolioFactor,
    int Policies,
    long Claims,
    DependenceTest Test,
    IReadOnlyList<MethodComparison> Comparison,
    string? Reason = null
);

internal sealed record FrequencySeverityFit(
    FrequencySeverityModel Model,
    FrequencySeveritySummary Summary,
    FrequencySeverityEvidence Evidence,
    IReadOnlyList<Warning> Warnings
)
{
    /// <param name="wanted">Null for <see cref="MethodChoice"/> to choose.</param>
    public static FrequencySeverityFit Of(
        ClaimsBook book,
        Margins margins,
        Method? wanted,
        DependenceTest test,
        Work work
    )
    {
        var shared = book.SharedLogLikelihood(margins.Counts);
        var trials = Method
            .All.Zip(
                work.Select(Method.All, method =>
                    Try(method, book, margins, shared, work.Cancellation)
                )
            )
            .ToDictionary();
        List<MethodComparison> comparison = [.. trials.Values.Select(trial => trial.Row)];
        var choice = wanted is null ? MethodChoice.Of(test, comparison) : null;
        var chosen = wanted ?? choice!.Method;
        var (model, dependence, bounds, byLikelihood) = trials[chosen].Estimate
            ?? throw ProblemException.Impossible(
                "no-estimate",
                "method",
                trials[chosen].Row.Error!
            );
        var factors = model.Factors(book.ExpectedCounts, work.Unreported);
        var premiums = book
            .ExpectedCounts.Zip(book.ExpectedSeverities, (count, severity) => count * severity)
            .ToList();
        var summary = new FrequencySeveritySummary(
            chosen.Name,
            dependence?.Estimate,
            dependence?.StandardError,
            dependence?.Interval,
            bounds is { } range ? [range.Lower, range.Upper] : null,
            byLikelihood,
            margins.Rebase,
            model.Margins.Severity.Dispersion,
            premiums.Zip(factors, (premium, factor) => premium * factor).Sum() / premiums.Sum(),
            book.Policies,
            book.ClaimCount,
            test,
            comparison,
            choice?.Reason
        );
        return new(
            model,
            summary,
            FrequencySeverityEvidence.Of(book, model, factors),
            [.. book.Warnings(margins.Counts), .. FitWarnings.Of(summary, book)]
        );
    }

    private static (MethodEstimate? Estimate, MethodComparison Row) Try(
        Method method,
        ClaimsBook book,
        Margins margins,
        double sharedLogLikelihood,
        CancellationToken cancellation
    )
    {
        try
        {
            var estimate =
                book.CountsVary || method == Method.None
                    ? method.Estimate(margins, book, cancellation)
                    : throw ProblemException.Impossible(
                        "no-estimate",
                        null,
                        "Every policy that claims has the same count, so no dependence can show."
                    );
            if (!estimate.Model.ExpectedCounts.Contains(book.ExpectedCounts.Max()))
            {
                throw ProblemException.Impossible(
                    "no-estimate",
                    null,
                    "At this estimate the riskiest policies have no finite premium."
                );
            }

            var score = book.Score(estimate.Model, sharedLogLikelihood);
            return (
                estimate,
                new(
                    method.Name,
                    estimate.Dependence?.Estimate,
                    score.LogLikelihood,
                    score.ParameterCount,
                    score.Aic,
                    score.Bic,
                    null,
                    book.MeanDeviance(estimate.Model, margins.Severity.Dispersion)
                )
            );
        }
        catch (ProblemException problem)
        {
            return (
                null,
                new(method.Name, null, null, method.ParameterCount, null, null, problem.Reason)
            );
        }
    }
}
