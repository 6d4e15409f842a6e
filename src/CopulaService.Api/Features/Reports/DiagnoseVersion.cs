using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;

namespace CopulaService.Api.Features.Reports;

/// <summary>Gives a version's measures of dependence, and how well it fitted its data.</summary>
internal sealed class DiagnoseVersion(PreparedModels models)
    : Operation<OnVersion<NoBody>, Diagnostics>
{
    public override string Name => "diagnostics";

    public override async Task<Plan<Diagnostics>> CheckAsync(
        OnVersion<NoBody> request,
        CheckContext check
    )
    {
        var version = await check.VersionAsync(request.Model);
        return models
            .Get(version)
            .Diagnose(version, new(ModelUsed.Of(version), version.Kind, version.AllWarnings()));
    }
}
