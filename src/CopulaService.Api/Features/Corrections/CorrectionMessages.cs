using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;

namespace CopulaService.Api.Features.Corrections;

/// <summary>Policies to correct: give either policies, or datasetId with columns.</summary>
/// <param name="Policies">Each policy's predictions.</param>
/// <param name="DatasetId">An uploaded table with one row for each policy.</param>
/// <param name="Columns">Which of its columns hold the predictions.</param>
internal sealed record CorrectionsRequest(
    IReadOnlyList<PolicyPrediction>? Policies = null,
    string? DatasetId = null,
    CorrectionColumns? Columns = null
);

/// <summary>What your own models predict for one policy.</summary>
/// <param name="ExpectedCount">Its expected number of claims, allowing for exposure.</param>
/// <param name="ExpectedSeverity">The expected amount of one of its claims.</param>
/// <param name="Id">Your own label, returned with its result.</param>
internal sealed record PolicyPrediction(
    double ExpectedCount,
    double ExpectedSeverity,
    string? Id = null
);

/// <summary>The columns that hold each policy's predictions.</summary>
/// <param name="ExpectedCount">Its expected number of claims, allowing for exposure.</param>
/// <param name="ExpectedSeverity">The expected amount of one of its claims.</param>
/// <param name="Id">Its id, returned with its result.</param>
internal sealed record CorrectionColumns(
    string ExpectedCount,
    string ExpectedSeverity,
    string? Id = null
);

/// <summary>One policy's premium, with and without dependence.</summary>
/// <param name="Id">Its id, if one was given.</param>
/// <param name="Factor">premium / independentPremium.</param>
/// <param name="IndependentPremium">expectedCount × expectedSeverity.</param>
/// <param name="Premium">Its expected total loss under the model.</param>
internal sealed record Correction(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Id,
    double Factor,
    double IndependentPremium,
    double Premium
);

/// <summary>A correction for each policy.</summary>
/// <param name="Model">The version that priced them.</param>
/// <param name="Warnings">What to know before relying on the factors.</param>
/// <param name="Items">One for each policy, in order.</param>
internal sealed record CorrectionsResponse(
    ModelUsed Model,
    IReadOnlyList<Warning> Warnings,
    IEnumerable<Correction> Items
);
