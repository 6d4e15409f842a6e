using System.Text.Json.Serialization;
using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;

namespace CopulaService.Api.Features.Reports;

internal sealed record DiagnosticsQuery(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        double? Confidence = null
);

/// <summary>Gives a version's measures of dependence, and how well it fitted its data.</summary>
internal sealed class DiagnoseVersion(PreparedModels models, ReplicateCache cache)
    : Operation<OnVersion<DiagnosticsQuery>, Diagnostics>
{
    public override string Name => "diagnostics";

    public override async Task<Plan<Diagnostics>> CheckAsync(
        OnVersion<DiagnosticsQuery> request,
        CheckContext check
    )
    {
        var version = await check.VersionAsync(request.Model);
        var plan = models
            .Get(version)
            .Diagnose(version, new(ModelUsed.Of(version), version.Kind, version.AllWarnings()));
        if (version.ReplicatesHash is null && request.Body.Confidence is null)
        {
            return plan;
        }

        var (vine, confidence) = (
            models.VineOf(version),
            request.Body.Confidence ?? VineIntervals.UsualConfidence
        );
        var replicates = await cache.ForAsync(version, confidence, check.Cancellation);
        return plan.ThenComputing(replicates.DescribingCost, (diagnostics, work) =>
            diagnostics with
            {
                Intervals = replicates.Describe(vine, confidence, work),
            }
        );
    }
}
