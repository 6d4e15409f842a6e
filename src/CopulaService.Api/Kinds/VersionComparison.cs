using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Statistics;

namespace CopulaService.Api.Kinds;

/// <summary>
/// What changed from one version to another. Fields of the other kind of model are null.
/// </summary>
/// <param name="From">The version compared from.</param>
/// <param name="To">The version compared to.</param>
/// <remarks>Each kind's file adds that kind's fields.</remarks>
internal sealed partial record VersionComparison(
    [property: JsonPropertyOrder(-1)] ModelUsed From,
    [property: JsonPropertyOrder(-1)] ModelUsed To
)
{
    /// <summary>
    /// Both versions scored on one dataset; null, with a warning, if there is none.
    /// </summary>
    [JsonPropertyOrder(100)]
    public ScoreChange? Score { get; init; }

    /// <summary>What could not be compared, and why.</summary>
    [JsonPropertyOrder(100)]
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>One figure in both versions. It is null where it has no finite value.</summary>
/// <param name="From">Its value in the first version.</param>
/// <param name="To">Its value in the second version.</param>
internal sealed record Shift(double? From, double? To)
{
    /// <summary>to − from.</summary>
    public double? Change => To - From;
}

/// <summary>Both versions on one dataset.</summary>
/// <param name="DatasetId">The dataset.</param>
/// <param name="Rows">The rows that were used.</param>
/// <param name="LogLikelihood">Higher is better.</param>
/// <param name="Bic">Lower is better.</param>
/// <param name="Test">Whether the change in log-likelihood is more than chance.</param>
internal sealed record ScoreChange(
    string DatasetId,
    int Rows,
    Shift LogLikelihood,
    Shift Bic,
    ScoreTest Test
);

/// <summary>
/// Vuong's test of whether two versions describe the data equally well. A figure is null where the
/// test does not apply, and the explanation then says why.
/// </summary>
/// <param name="Verdict">Which version is better at the 5% level, if either.</param>
/// <param name="Explanation">The verdict and its reasons, in words.</param>
/// <param name="Difference">The log-likelihood of 'to' minus that of 'from'.</param>
/// <param name="Correction">
/// The part of the difference that is put down to a version's having been fitted to these data, by
/// Akaike's rule. It is 0 on data that neither was fitted to.
/// </param>
/// <param name="StandardError">
/// How much the difference would vary between samples of this size. It includes numericalError.
/// </param>
/// <param name="NumericalError">The error that integrating the likelihoods adds.</param>
/// <param name="Z">(difference − correction)/standardError. Above 0 favours 'to'.</param>
/// <param name="PValue">The two-sided chance of such a z, if the versions are equally good.</param>
internal sealed record ScoreTest(
    ScoreVerdict Verdict,
    string Explanation,
    double? Difference = null,
    double? Correction = null,
    double? StandardError = null,
    double? NumericalError = null,
    double? Z = null,
    double? PValue = null
);
