using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;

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
internal sealed record ScoreChange(string DatasetId, int Rows, Shift LogLikelihood, Shift Bic);
