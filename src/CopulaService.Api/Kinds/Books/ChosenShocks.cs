using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Shocks;
using CopulaService.Domain.Vines;

namespace CopulaService.Api.Kinds.Books;

/// <summary>The shocks that a request gives or names, checked against its vine.</summary>
/// <param name="Used">Their version, if they are stored.</param>
internal sealed record ChosenShocks(
    ShockModel Model,
    ModelUsed? Used,
    IReadOnlyList<Warning> Warnings
)
{
    public static async Task<ChosenShocks?> OfAsync(
        IBookRequest request,
        IReadOnlyList<string> perils,
        PreparedModels models,
        CheckContext check
    )
    {
        switch (request)
        {
            case { Shocks: not null, ShockModel: not null }:
                throw ProblemException.Impossible(
                    "conflicting-fields",
                    "shockModel",
                    "Give either shocks or shockModel, not both."
                );
            case { Shocks: { } spec }:
                if (spec.Perils.Keys.Except(perils).FirstOrDefault() is { } unknown)
                {
                    throw PerilNames.Unknown(unknown, perils, $"shocks.perils.{unknown}");
                }

                var given = ProblemException.Within("shocks", spec.ToModel);
                return new(given, null, given.Copula?.Warnings ?? []);
            case { ShockModel: { } named }:
                var version = await ProblemException.WithinAsync("shockModel", async () =>
                    await check.VersionAsync(named)
                );
                var stored = ProblemException.Within("shockModel", () =>
                    models.Get<PreparedShocks>(version, ShocksSpec.Kind).Model
                );
                return new(
                    stored,
                    ModelUsed.Of(version),
                    [.. version.PriceWarnings(), .. Unmatched(stored, perils)]
                );
            default:
                return null;
        }
    }

    // Stored shocks may well serve several vines, so only a total mismatch is an error.
    private static IEnumerable<Warning> Unmatched(ShockModel shocks, IReadOnlyList<string> perils)
    {
        var (unused, lacking) = (
            shocks.Perils.Keys.Except(perils).ToList(),
            perils.Except(shocks.Perils.Keys).ToList()
        );
        if (lacking.Count == perils.Count)
        {
            throw ProblemException.Impossible(
                "unknown-peril",
                "shockModel",
                $"Its perils are {string.Join(", ", unused)}, and the vine has none of them."
            );
        }

        if (lacking.Count > 0)
        {
            yield return new(
                "perils-without-shocks",
                $"The shock model has nothing for {string.Join(", ", lacking)}, so such "
                    + "losses are spread evenly over the years."
            );
        }

        if (unused.Count > 0)
        {
            yield return new(
                "shocks-unused",
                $"The vine has no {string.Join(", ", unused)}, so those shocks are not used."
            );
        }
    }
}
