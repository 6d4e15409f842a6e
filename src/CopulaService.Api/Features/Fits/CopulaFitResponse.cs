using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Features.Fits;

/// <summary>A comparison of copulas on two columns.</summary>
/// <param name="Rows">The rows that were used.</param>
/// <param name="KendallTau">The sample's tau-b.</param>
/// <param name="Candidates">
/// Each family and rotation, in the order of GET /v1/copulas/families.
/// </param>
/// <param name="Selected">
/// The copula with the highest p-value. The lowest BIC decides a tie, and decides alone if there
/// are no replicates.
/// </param>
/// <param name="Seed">The seed of the replicates.</param>
/// <param name="Model">The version that was stored; null if no model was named.</param>
/// <param name="Warnings">What to know before relying on it.</param>
internal sealed record CopulaFitResponse(
    int Rows,
    double KendallTau,
    IReadOnlyList<CandidateRow> Candidates,
    CopulaSpec Selected,
    long Seed,
    ModelUsed? Model,
    IReadOnlyList<Warning> Warnings
);
