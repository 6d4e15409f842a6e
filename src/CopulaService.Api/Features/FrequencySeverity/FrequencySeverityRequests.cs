using CopulaService.Api.Kinds.FrequencySeverity;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Models.Documents;

namespace CopulaService.Api.Features.FrequencySeverity;

/// <summary>The distribution of a claim's amount. Its dispersion is estimated.</summary>
/// <param name="Family">gamma or lognormal.</param>
internal sealed record SeverityChoice(string Family);

/// <summary>A book in which to test whether severity depends on the number of claims.</summary>
/// <param name="DatasetId">The uploaded table.</param>
/// <param name="Columns">Which columns hold what.</param>
/// <param name="Frequency">The distribution of a policy's number of claims.</param>
/// <param name="Severity">The distribution of a claim's amount.</param>
/// <param name="Kernel">
/// The constants of the Sarmanov kernels that the meanSeverity test uses. Both are 1 by default.
/// </param>
/// <param name="Permutations">How many permutations give the rank tests their p-values.</param>
/// <param name="Seed">Picks the permutations.</param>
internal sealed record DependenceTestRequest(
    string DatasetId,
    ClaimColumns Columns,
    FrequencySpec Frequency,
    SeverityChoice Severity,
    SarmanovKernel? Kernel = null,
    int Permutations = DependenceTest.DefaultPermutations,
    long Seed = 0
);

/// <summary>A frequency-severity model to fit.</summary>
/// <param name="Model">The model's name. The fit becomes its next version.</param>
/// <param name="DatasetId">The uploaded table.</param>
/// <param name="Columns">Which columns hold what. All four are needed.</param>
/// <param name="Frequency">The distribution of a policy's number of claims.</param>
/// <param name="Severity">The distribution of a claim's amount.</param>
/// <param name="Method">
/// auto, exponential, sarmanov, gaussian, fgm, conditional or independence.
/// </param>
/// <param name="Kernel">The constants of the Sarmanov kernels. Both are 1 by default.</param>
/// <param name="Permutations">How many permutations give the rank tests their p-values.</param>
/// <param name="DataVintage">A label for the period of the data, such as 2026-Q3.</param>
/// <param name="Description">What this version is, for whoever reviews it.</param>
/// <param name="Seed">Picks the permutations. The model does not depend on it.</param>
internal sealed record FrequencySeverityFitRequest(
    string Model,
    string DatasetId,
    ClaimColumns Columns,
    FrequencySpec Frequency,
    SeverityChoice Severity,
    string Method = FrequencySeverityFitRequest.Auto,
    SarmanovKernel? Kernel = null,
    int Permutations = DependenceTest.DefaultPermutations,
    string? DataVintage = null,
    string? Description = null,
    long Seed = 0
)
{
    public const string Auto = "auto";
}
