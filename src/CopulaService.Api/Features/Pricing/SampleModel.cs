using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing.Sampling;

namespace CopulaService.Api.Features.Pricing;

/// <summary>Draws policy-years from a model.</summary>
internal sealed class SampleModel(PreparedModels models, Limits limits)
    : Operation<OnVersion<SamplesRequest>, SamplesResponse>
{
    public override string Name => "sample-model";

    public override async Task<Plan<SamplesResponse>> CheckAsync(
        OnVersion<SamplesRequest> request,
        CheckContext check
    )
    {
        var body = request.Body;
        var version = await check.VersionAsync(request.Model);
        var model = models.VineOf(version).Model;
        var perils = model.Vine.Perils;
        limits.RequireSample(body.Count, perils.Count);
        var sampler = new ModelSampler(
            model,
            body.Scale,
            body.Given ?? [],
            MarginalSpec.ToOverrides(body.Marginals)
        );
        var ofVersion =
            body.Scale == SampleScale.Loss ? version.PriceWarnings() : version.DependenceWarnings();

        var cost =
            VineCosts.Drawing(body.Count, model.Vine)
            + Cost.OfWriting((double)body.Count * perils.Count);
        return Plan.Computing(cost, work =>
        {
            var (table, weights, warnings) = sampler.Draw(body.Count, body.Seed, work);
            return new SamplesResponse(
                ModelUsed.Of(version),
                perils,
                body.Seed,
                [.. warnings, .. ofVersion],
                table.Rows,
                weights
            );
        });
    }

    public override Answer Present(SamplesResponse result, WantedFormats wanted)
    {
        if (!wanted.Csv)
        {
            return Answer.Json(result);
        }

        var weights = result.Weights;
        var rows = result.Rows.Select(
            (row, i) => weights is null ? row.ToArray() : [.. row.Span, weights[i]]
        );
        return new CsvTable(weights is null ? result.Perils : [.. result.Perils, "weight"], rows)
        {
            Headers = result.Model.Headers(result.Warnings),
        };
    }
}
