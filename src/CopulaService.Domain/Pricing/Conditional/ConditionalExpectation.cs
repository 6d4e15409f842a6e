namespace CopulaService.Domain.Pricing;

/// <summary>One peril's mean loss given what is known of others.</summary>
/// <param name="LoadingFactor">
/// The conditional mean over the unconditional one; null when that is 0.
/// </param>
/// <param name="EventProbability">The chance that all the conditions hold.</param>
/// <param name="StandardError">
/// The numerical error of the loading factor; 0 when it is exact. It is not the uncertainty of the
/// fitted model, which is usually far larger.
/// </param>
/// <param name="Accepted">For the accept-reject method, how many draws met the conditions.</param>
public sealed record ConditionalExpectation(
    double ConditionalMean,
    double UnconditionalMean,
    double? LoadingFactor,
    double EventProbability,
    double? StandardError,
    int? Accepted,
    IReadOnlyList<Warning> Warnings
);
