using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Simulations;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// Plans the steps that impose a copula or a stored vine, and lists what they used.
/// </summary>
internal sealed class CopulaPlanner(CheckContext check, PreparedModels models)
{
    /// <summary>The versions that the steps use, in order.</summary>
    public List<ModelUsed> Models { get; } = [];

    /// <summary>The copulas that had a parameter solved for or repaired, in order.</summary>
    public List<CopulaUsed> Copulas { get; } = [];

    public async Task AddAsync(SimulationPlan plan, SimulationStep step, CopulaSpec spec, int index)
    {
        var copula = await check.CopulaAsync(spec, "apply");
        plan.AddCopula(step.To!, copula.Dimension, copula.DrawSeconds, copula.Draw);
        plan.Warnings.AddRange(
            copula.Warnings.Select(warning =>
                warning with
                {
                    Message = $"steps[{index}]: {warning.Message}",
                }
            )
        );
        if (spec.AsUsed(copula) is { } used)
        {
            Copulas.Add(new(index, used));
        }
    }

    public async Task AddAsync(SimulationPlan plan, SimulationStep step, ModelSpec model)
    {
        var version = await check.VersionAsync(model);
        var vine = models.VineOf(version);
        var sampler = new ModelSampler(vine.Model, SampleScale.Uniform, [], null);
        plan.AddCopula(
            step.To!,
            vine.Model.Vine.Count,
            VineCosts.Drawing(1, vine.Model.Vine).SharedSeconds,
            (count, seed, work) => sampler.Draw(count, seed, work).Table
        );
        plan.Warnings.AddRange([.. vine.Model.Warnings, .. version.DependenceWarnings()]);
        Models.Add(ModelUsed.Of(version));
    }
}
