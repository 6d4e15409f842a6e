using System.Text.Json;
using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Vines;

namespace CopulaService.Api.Features.Fits;

/// <summary>Fits a vine and each peril's marginal to a dataset.</summary>
internal sealed class FitVine(IModelRegistry registry, PreparedModels models, Limits limits)
    : FitOperation<VineFitRequest>(registry)
{
    public override string Name => "fit-vine";

    // Release 1.0.0 hashed a request with no truncation as if it were 3. Doing the same keeps the
    // idempotency keys that it stored valid.
    public override object ContentOf(VineFitRequest request) =>
        request with
        {
            Truncation = request.Truncation ?? 3,
        };

    protected override string ModelOf(VineFitRequest request) => request.Model;

    protected override async Task<Plan<NewVersion>> CheckFitAsync(
        VineFitRequest request,
        CheckContext check
    )
    {
        NewVersion.CheckLabels(request.Model, request.Description, request.DataVintage);
        limits.RequirePerils(request.Perils.Count, "perils");
        limits.RequireFitReplicates(request.Replicates ?? 0);
        PerilNames.Require(request.Perils, "perils");
        var (kept, structure) = request.Structure is null
            ? default
            : await request.Structure.ResolveAsync(request.Perils, models, check);
        var settings = new VineFitSettings(
            new(request.Families, request.Rotations),
            request.Truncation,
            request.Criterion,
            kept
        );
        var table = await check.DatasetAsync(request.DatasetId, "datasetId");
        var listing = await ListingColumns.OpenAsync(request.Claims, check);
        var columns = new LossColumns(table, listing, request, request.Perils, i => $"perils[{i}]");

        var cost = VineCosts.Fitting(columns.Size, settings);
        var rivals =
            request.Replicates > 0
                ? 2 * Math.Min(request.Perils.Count - 2, RivalTrees.MostEdgesTried)
                : 0;
        return ReplicatedFit.Plan(
            cost * (1 + rivals),
            VineCosts.Replicate(cost),
            request.Replicates ?? 0,
            FitAsync
        );

        async Task<(NewVersion, Func<ReplicateFitter>)> FitAsync(RunContext run, double share)
        {
            var (book, warnings) = await columns.ReadNetOfYearsAsync(run);
            var fitted = await run.ComputeAsync(work => book.Fit(settings, work.Part(0, share)));
            var rival =
                request.Replicates > 0
                    ? await run.ComputeAsync(work =>
                        RivalTrees.Find(book, settings, fitted.Vine, work)
                    )
                    : null;
            var record = RecordOf(
                request with
                {
                    Structure = structure,
                },
                settings,
                book,
                fitted
            ) with
            {
                Listing = listing?.Fingerprint,
                BetterStructure = rival is null ? null : StructureSpec.Of(rival.Vine.Vine),
            };
            var version = new NewVersion(
                request.Model,
                VineDocument.Kind,
                VineDocument.Of(fitted.Model).ToJson()
            )
            {
                Fit = JsonSerializer.Serialize(record, ApiJson.Options),
                Evidence = VineEvidence.JsonOf(fitted),
                Warnings =
                [
                    .. warnings,
                    .. fitted.Warnings,
                    .. rival is null ? [] : new[] { rival.Warning },
                ],
                Dataset = table.Fingerprint,
                Description = request.Description,
                DataVintage = request.DataVintage,
            };
            return (version, () => new(book, settings, fitted.Vine, rival, request.Seed));
        }
    }

    private static VineFitRecord RecordOf(
        VineFitRequest request,
        VineFitSettings settings,
        LossBook book,
        FittedModel fitted
    )
    {
        var (score, exposures) = (fitted.Vine.Score, book.Exposures);
        return new(
            score.LogLikelihood,
            score.ParameterCount,
            score.Bic,
            score.Aic,
            book.Rows,
            new(
                request.Perils,
                request.Exposure,
                request.Predictions,
                [.. settings.Choice.Families.Select(family => family.Name)],
                settings.Choice.Rotations,
                request.Missing,
                request.Negative,
                settings.Truncation
                    ?? fitted
                        .Model.Vine.Edges.Select(edge => edge.Tree)
                        .Append(VineFitSettings.TreesAlwaysFitted)
                        .Max(),
                settings.Criterion,
                request.Structure,
                request.Recorded,
                request.Keys,
                request.Claims,
                request.Severities,
                request.Replicates > 0 ? request.Replicates : null,
                request.Replicates > 0 ? request.Seed : null,
                request.Year,
                request.Region
            ),
            new(
                request.Exposure,
                exposures?.Sum() ?? book.Rows,
                exposures?.Min() ?? 1,
                exposures?.Max() ?? 1,
                score.EffectiveRows
            )
        );
    }
}
