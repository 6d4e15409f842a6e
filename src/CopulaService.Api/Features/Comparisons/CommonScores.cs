using System.Text.Json;
using System.Text.Json.Nodes;
using CopulaService.Api.Kinds;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Datasets.Claims;

namespace CopulaService.Api.Features.Comparisons;

/// <param name="Score">Null if there is none, and then a warning says why.</param>
internal sealed record Scored(ScoreChange? Score, IReadOnlyList<Warning> Warnings);

/// <summary>
/// Scores two versions on one dataset, which is read with the settings of the newer fit.
/// </summary>
/// <param name="datasetId">
/// The dataset, or null to use the newer fit's own. With null, a failure to score is a warning and
/// not an error.
/// </param>
/// <param name="listingId">The claims listing that goes with it, or null for the fit's own.</param>
internal sealed class CommonScores(
    ModelVersion from,
    ModelVersion to,
    string? datasetId,
    string? listingId
)
{
    private static readonly Warning PredictionsDiffer = new(
        "fitted-differently",
        "Only one of the versions was fitted with predictions. "
            + "Both are scored as the newer was fitted, which favours the newer."
    );

    private static readonly Warning RecordingsDiffer = new(
        "fitted-differently",
        "The versions were fitted with different counts, cover or terms in recorded. "
            + "Both are scored as the newer was fitted, which favours the newer."
    );

    private static readonly Warning YearsDiffer = new(
        "fitted-differently",
        "The versions were fitted with a different year or region. "
            + "Both are scored as the newer was fitted, which favours the newer."
    );

    private readonly List<ModelVersion> _fitted =
    [
        .. new[] { from, to }
            .Where(version => version.Fit is not null)
            .OrderBy(version => version.Version),
    ];

    public async Task<Plan<Scored>> CheckAsync(PreparedModels models, CheckContext check)
    {
        if (ModelKinds.Of(to).WhyNoScore is { } reason && datasetId is null && listingId is null)
        {
            return Plan.Immediate(() => new Scored(null, [new("no-score", reason)]));
        }

        try
        {
            var table = datasetId is null
                ? await OwnDatasetAsync(check)
                : await check.DatasetAsync(datasetId, "datasetId");
            var settings = StoredJson.SettingsOf(_fitted.LastOrDefault());
            var listing = await ListingAsync(settings, check);
            var first = models.Get(from).Score(table, listing, settings);
            var second = models.Get(to).Score(table, listing, settings);
            return new(first.Cost + second.Cost, async run =>
            {
                try
                {
                    var (before, after) = (await first.RunAsync(run), await second.RunAsync(run));
                    return await run.ComputeAsync(_ => Compare(table.Fingerprint, before, after));
                }
                catch (ProblemException problem) when (IsOnlyWarning(problem))
                {
                    return NoScore(problem);
                }
            });
        }
        catch (ProblemException problem) when (IsOnlyWarning(problem))
        {
            return Plan.Immediate(() => NoScore(problem));
        }
    }

    private static Scored NoScore(ProblemException problem) =>
        new(null, [new("no-score", $"{problem.Reason} Give a datasetId to score both on.")]);

    private static bool HasPredictions(ModelVersion version) =>
        StoredJson.SettingsOf(version).TryGetProperty("predictions", out var named)
        && named.ValueKind == JsonValueKind.Object;

    private static JsonObject RecordingsOf(ModelVersion version) =>
        StoredJson.SettingsOf(version).Setting<JsonObject>("recorded") ?? [];

    private static (string? Year, string? Region) YearsOf(ModelVersion version) =>
        (
            StoredJson.SettingsOf(version).Setting<string>("year"),
            StoredJson.SettingsOf(version).Setting<string>("region")
        );

    private bool IsOnlyWarning(ProblemException problem) =>
        datasetId is null && listingId is null && problem.Kind != ProblemKind.Unavailable;

    private Scored Compare(DatasetFingerprint dataset, VersionScore first, VersionScore second)
    {
        if (first.Population != second.Population)
        {
            // No other dataset would help, so this is never an error.
            return new(
                null,
                [
                    new(
                        "no-score",
                        "One version describes every row, and the other only rows with both "
                            + "losses, so their BICs do not compare."
                    ),
                ]
            );
        }

        if (first.Rows != second.Rows)
        {
            throw ProblemException.Impossible(
                "rows-differ",
                "datasetId",
                "The two versions' perils leave different rows, so their BICs do not compare."
            );
        }

        Warning[] caution =
            _fitted is not [var older, var newer] ? []
            : HasPredictions(older) != HasPredictions(newer) ? [PredictionsDiffer]
            : !JsonNode.DeepEquals(RecordingsOf(older), RecordingsOf(newer)) ? [RecordingsDiffer]
            : YearsOf(older) != YearsOf(newer) ? [YearsDiffer]
            : [];
        return new(
            new(
                dataset.Id,
                second.Rows,
                new(first.LogLikelihood, second.LogLikelihood),
                new(first.Bic, second.Bic),
                ScoreTests.Of(new(from, first, dataset), new(to, second, dataset))
            ),
            [.. first.Warnings, .. second.Warnings, .. caution]
        );
    }

    // Whichever listing is used, it is checked against the dataset's counts and totals.
    private async Task<StoredTable?> ListingAsync(JsonElement settings, CheckContext check) =>
        settings.Setting<ClaimSource>("claims") is { } own
            ? await check.DatasetAsync(listingId ?? own.DatasetId, "claimsDatasetId")
        : listingId is null ? null
        : throw ProblemException.Impossible(
            "unused-field",
            "claimsDatasetId",
            "The newer version was not fitted with a claims listing. Leave this out."
        );

    private async Task<StoredTable> OwnDatasetAsync(CheckContext check)
    {
        var own = _fitted.LastOrDefault()?.Dataset
            ?? throw ProblemException.Impossible(
                "no-dataset",
                null,
                "Neither version was fitted here."
            );
        var table = await check.DatasetAsync(own.Id, null);
        return table.Fingerprint == own
            ? table
            : throw ProblemException.Impossible(
                "no-dataset",
                null,
                $"The dataset '{own.Id}' is no longer the file that was fitted."
            );
    }
}
