using CopulaService.Api.Kinds;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Domain;
using CopulaService.Domain.Backtests;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Features.Backtests;

/// <summary>Whether a request describes its book in the way that the version needs.</summary>
internal static class BookMatch
{
    private static readonly string[] Misfits =
    [
        "model-misfit",
        "severity-misfit",
        "frequency-misfit",
        "predictions-miss",
        "exposure-varies",
    ];

    /// <summary>Refuses columns that a peril's marginal cannot use.</summary>
    public static void RequireForms(VineModel model, BacktestRequest request)
    {
        foreach (var peril in model.Vine.Perils)
        {
            var marginal = model.Marginals[peril];
            var predicted = request.Predictions?.GetValueOrDefault(peril) ?? new();
            predicted.RequireForm(marginal.Frequency is not null, $"predictions.{peril}");
            RequireCountToSuit(
                marginal,
                request.Recorded?.GetValueOrDefault(peril) ?? new(),
                predicted != new PredictionColumns(),
                $"recorded.{peril}.count"
            );
            if (
                (predicted.MeanSeverity ?? predicted.MeanClaimSize) is not null
                && (marginal.ClaimSize ?? marginal.Severity).PositiveMean
                    is not (> 0 and < double.PositiveInfinity)
            )
            {
                throw ProblemException.Impossible(
                    "infinite-mean",
                    $"predictions.{peril}",
                    $"The losses of '{peril}' have no finite, positive mean to rescale. Leave out "
                        + "the column of predicted sizes."
                );
            }
        }
    }

    /// <summary>The ways in which the request differs from the fit, or repeats it.</summary>
    public static IEnumerable<Warning> Warnings(
        ModelVersion version,
        BacktestRequest request,
        DatasetFingerprint dataset
    )
    {
        if (version.Dataset?.Sha256 == dataset.Sha256)
        {
            yield return new(
                "same-data",
                "The version was fitted to this very file, so a pass says nothing about drift. "
                    + "Test it on a later period."
            );
        }

        if (version.Fit is null)
        {
            yield break;
        }

        if (version.IsNetOfYears())
        {
            yield return new(
                "shocks-left-out",
                "The version was fitted with year, so it describes an average year. An "
                    + "ordinary good or bad year can fail it. Compare its claim rates with the "
                    + "range of its shocks."
            );
        }

        var settings = StoredJson.SettingsOf(version);
        var fitted = Inputs(
            settings.Setting<string>("exposure"),
            settings.Setting<Dictionary<string, PredictionColumns>>("predictions"),
            settings.Setting<Dictionary<string, RecordedColumns>>("recorded")
        );
        var given = Inputs(request.Exposure, request.Predictions, request.Recorded);
        if (fitted.Except(given).ToList() is [_, ..] omitted)
        {
            yield return new(
                "inputs-left-out",
                $"The version was fitted with {string.Join(", ", omitted)}, which this back-test "
                    + "leaves out. A check may fail, or pass, for that reason alone. Give the "
                    + "same inputs as the fit."
            );
        }

        // Cover and terms only say what the new book shows, so they need not match the fit's.
        if (
            Inputs(request.Exposure, request.Predictions, null).Except(fitted).ToList()
            is [_, ..] added
        )
        {
            yield return new(
                "inputs-added",
                $"The version was fitted without {string.Join(", ", added)}. Its vine already "
                    + "holds the dependence that those explain, so it may now expect too many "
                    + "joint claims."
            );
        }
    }

    /// <summary>
    /// A warning if a version that has drifted may never have fitted its own data.
    /// </summary>
    public static IEnumerable<Warning> EarlierMisfit(ModelVersion version, Verdict verdict) =>
        verdict == Verdict.Drifted
        && version.Warnings.Select(warning => warning.Code).Intersect(Misfits).ToList()
            is [_, ..] codes
            ?
            [
                new(
                    "earlier-misfit",
                    $"The version's fit warned of {string.Join(", ", codes)}, so a failure may be "
                        + "older than these data. To tell, back-test it on the data of its fit."
                ),
            ]
            : [];

    private static void RequireCountToSuit(
        Marginal marginal,
        RecordedColumns recorded,
        bool hasPredictions,
        string field
    )
    {
        if (marginal.Frequency is null && recorded.Count is not null)
        {
            throw ProblemException.Impossible(
                "not-compound",
                field,
                "This peril's marginal gives only a year's total, so it expects no count. Leave "
                    + "this out."
            );
        }

        if (
            marginal.Frequency is not null
            && recorded.Count is null
            && (hasPredictions || recorded.GivesRowsTheirOwnLaw())
        )
        {
            throw ProblemException.Impossible(
                "needs-count",
                field,
                "This peril's marginal is compound, so its predictions and terms apply to each "
                    + "claim. Give the column that counts the claims."
            );
        }
    }

    // The request's fields that name a column. The columns' own names may change from year to year.
    private static string[] Inputs(
        string? exposure,
        IReadOnlyDictionary<string, PredictionColumns>? predictions,
        IReadOnlyDictionary<string, RecordedColumns>? recorded
    )
    {
        List<(string Field, string? Column)> inputs = [("exposure", exposure)];
        foreach (var (peril, columns) in predictions?.ToList() ?? [])
        {
            inputs.AddRange(
                ($"predictions.{peril}.claimProbability", columns.ClaimProbability),
                ($"predictions.{peril}.meanSeverity", columns.MeanSeverity),
                ($"predictions.{peril}.claimFrequency", columns.ClaimFrequency),
                ($"predictions.{peril}.meanClaimSize", columns.MeanClaimSize)
            );
        }

        foreach (var (peril, columns) in recorded?.ToList() ?? [])
        {
            inputs.AddRange(
                ($"recorded.{peril}.covered", columns.Covered),
                ($"recorded.{peril}.count", columns.Count),
                ($"recorded.{peril}.deductible", columns.Deductible),
                ($"recorded.{peril}.limit", columns.Limit)
            );
        }

        return [.. inputs.Where(input => input.Column is not null).Select(input => input.Field)];
    }
}
