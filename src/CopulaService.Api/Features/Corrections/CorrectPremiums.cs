using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Corrections;

/// <param name="HasIds">
/// Whether the policies have ids, so that a CSV table needs that column.
/// </param>
internal sealed record CorrectedPremiums(CorrectionsResponse Response, bool HasIds);

/// <summary>Corrects each policy's premium for the dependence of severity on frequency.</summary>
internal sealed class CorrectPremiums(PreparedModels models, Limits limits)
    : Operation<OnVersion<CorrectionsRequest>, CorrectedPremiums>
{
    // A request with at most this many policies is treated as live rating, which must not queue
    // behind fits.
    private const int MaxPoliciesWithoutTurn = 256;

    private static readonly string[] CsvHeader = ["id", "factor", "independentPremium", "premium"];

    public override string Name => "corrections";

    public override async Task<Plan<CorrectedPremiums>> CheckAsync(
        OnVersion<CorrectionsRequest> request,
        CheckContext check
    )
    {
        var version = await check.VersionAsync(request.Model);
        var model = models
            .Get<PreparedFrequencySeverity>(version, FrequencySeverityDocument.Kind)
            .Model;
        var (count, read) = await PredictedPolicies.OpenAsync(request.Body, model, check);
        limits.RequireBatch(count, request.Body.Policies is null ? "datasetId" : "policies");

        var isFew = count <= MaxPoliciesWithoutTurn;
        var cost = new Cost(count * model.Method.FactorSeconds) + Cost.OfWriting(3.0 * count);
        return new(cost, async run =>
        {
            var policies = await read(run.Cancellation);
            var factors = isFew
                ? Array.ConvertAll(policies.Counts, model.Factor)
                : await run.ComputeAsync(work => model.Factors(policies.Counts, work));
            return Describe(version, model, policies, factors);
        }) { NeedsTurn = !isFew };
    }

    public override Answer Present(CorrectedPremiums result, WantedFormats wanted)
    {
        if (!wanted.Csv)
        {
            return Answer.Json(result.Response);
        }

        var (model, warnings, items) = result.Response;
        var skipped = result.HasIds ? 0 : 1;
        var rows = items.Select(item =>
            new object?[] { item.Id, item.Factor, item.IndependentPremium, item.Premium }.Skip(
                skipped
            )
        );
        return new CsvTable(CsvHeader.Skip(skipped), rows) { Headers = model.Headers(warnings) };
    }

    private static CorrectedPremiums Describe(
        ModelVersion version,
        FrequencySeverityModel model,
        PredictedPolicies policies,
        double[] factors
    )
    {
        var (counts, severities, ids) = policies;
        if (
            Array.FindIndex(factors, factor => !Bounds.Positive.Contains(factor))
            is >= 0
                and var faulty
        )
        {
            throw ProblemException.Impossible(
                "out-of-range",
                null,
                $"This model gives no usable factor at an expected count of {counts[faulty]}."
            );
        }

        var warnings = version.PriceWarningsAfter([.. model.Warnings(counts)]);
        var items = factors.Select(
            (factor, i) =>
                new Correction(
                    ids?[i],
                    factor,
                    counts[i] * severities[i],
                    factor * counts[i] * severities[i]
                )
        );
        return new(new(ModelUsed.Of(version), warnings, items), ids is not null);
    }
}
