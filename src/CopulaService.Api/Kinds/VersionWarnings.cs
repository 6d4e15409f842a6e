using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using CopulaService.Domain;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Kinds;

/// <summary>
/// A version's warnings: in full for whoever reads the version, and in short for whoever prices
/// with it.
/// </summary>
internal static class VersionWarnings
{
    private const string RefitAdvised = "refit-advised";

    // The warnings that affect prices, each with a short text, since a pricing response has no room
    // for the detail.
    private static readonly Dictionary<string, string> OnDependence = new()
    {
        [RefitAdvised] =
            "was fitted by a method that can misprice its data, and should be refitted",
        ["model-misfit"] = "does not give back the data that it was fitted to",
        ["dependence-left-out"] = "leaves out dependence that its data show",
        ["other-trees-fit-better"] = "has trees that fit its data clearly worse than others do",
        ["exclusive-perils"] = "treats perils that never claimed together as independent",
        ["never-observed-together"] = "has perils that were never observed together",
        ["estimate-on-bound"] = "has an estimate on the limit of its range",
        ["all-rejected"] = "has a copula that failed its test of fit",
        ["few-rows"] = "was fitted to very few rows",
        ["small-book"] = "was fitted to a small book",
        ["few-repeat-claims"] = "was fitted to few policies with more than one claim",
        ["method-misfit"] = "uses a method that misses its book's mean severities",
        ["severity-level-varies"] =
            "was fitted to severity predictions whose level varies with risk",
        ["few-years"] = "was fitted to few years, so its shocks are very unsure",
        ["trend"] = "leaves out a trend that its data show",
        ["shock-not-shown"] = "gives no shock to a peril whose data do not rule one out",
        ["partial-year"] = "was fitted to a last year that seems incomplete",
        ["thin-regions"] = "was fitted to regions with few claims in a year",
        ["steadier-than-chance"] = "was fitted to claims so steady that they may hide shocks",
        ["exposure-varies"] = "may take differences in exposure for dependence",
        ["predictions-miss"] = "was fitted to predictions that miss their data",
    };

    private static readonly Dictionary<string, string> OnMarginals = new()
    {
        ["residual-model"] = "must be priced with each policy's own predictions",
        ["few-claims"] = "has a marginal that rests on few claims",
        ["exposure-unit"] = "has a claim probability that is wrong for shorter exposures",
        ["heavy-tail"] = "has a severity with no finite variance",
        ["infinite-mean"] = "has a severity with no finite mean",
        ["mean-differs"] = "has a severity whose mean is over 5% from its claims' mean",
        ["lighter-tail-chosen"] = "has a lighter tail than the one that fits its claims best",
        ["severity-misfit"] = "has a severity that does not fit its claims",
        ["undeclared-limit"] = "was fitted to losses that seem to be capped at limits",
        ["sizes-from-totals"] = "has a claim size that was fitted to totals of several claims",
        ["deductibles-differ-in-risk"] = "averages over deductibles that mark different risks",
        ["frequency-misfit"] = "has a number of claims that does not fit its data",
        ["losses-grow-with-exposure"] = "leaves out how losses grow with exposure",
        ["bounded-severity"] = "has a severity with a largest value",
    };

    // The short warnings are made once for each cached version, and not for each quote.
    private static readonly ConditionalWeakTable<ModelVersion, Warning[]> ShortWarnings = [];

    /// <summary>
    /// What has been decided against the version, any advice to refit it, and its stored warnings.
    /// </summary>
    public static List<Warning> AllWarnings(this ModelVersion version) =>
        [.. StandingWarnings(version), .. FitWarnings(version)];

    /// <summary>One short warning for each code that bears on its prices.</summary>
    public static IReadOnlyList<Warning> PriceWarnings(this ModelVersion version) =>
        ShortWarnings.GetValue(version, Abridge);

    /// <summary>
    /// The short warnings that still apply when only the version's copula is used, without its
    /// marginals.
    /// </summary>
    public static IEnumerable<Warning> DependenceWarnings(this ModelVersion version) =>
        version.PriceWarnings().Where(warning => !OnMarginals.ContainsKey(warning.Code));

    /// <summary>A result's own warnings, then the version's.</summary>
    public static IReadOnlyList<Warning> PriceWarningsAfter(
        this ModelVersion version,
        IReadOnlyList<Warning> own
    ) => own.Count == 0 ? version.PriceWarnings() : [.. own, .. version.PriceWarnings()];

    private static IEnumerable<Warning> StandingWarnings(ModelVersion version)
    {
        // The reviewer and their comment are left out, since a rating engine may not read reviews.
        if (version.Standing.IsRejected)
        {
            yield return new(
                "version-rejected",
                $"Version {version.Version} of '{version.Model}' has been rejected by a reviewer. "
                    + "See its reviews."
            );
        }

        if (version.Standing.IsArchived)
        {
            yield return new(
                "model-archived",
                $"The model '{version.Model}' has been archived. See its history."
            );
        }
    }

    private static List<Warning> FitWarnings(ModelVersion version)
    {
        List<string> reasons = version.Fit is null
            ? []
            : [.. ModelKinds.Of(version).ReasonsToRefit(version, JsonNode.Parse(version.Fit)!)];
        return reasons.Count == 0
            ? [.. version.Warnings]
            :
            [
                new(
                    RefitAdvised,
                    $"Refit this version. {string.Join(' ', reasons)} Its prices have not been "
                        + "changed."
                ),
                .. version.Warnings,
            ];
    }

    private static Warning[] Abridge(ModelVersion version) =>
        [
            .. StandingWarnings(version),
            .. from code in FitWarnings(version).Select(warning => warning.Code).Distinct()
            let text = OnDependence.GetValueOrDefault(code) ?? OnMarginals.GetValueOrDefault(code)
            where text is not null
            select new Warning(
                code,
                $"Version {version.Version} of '{version.Model}' {text}. See its diagnostics."
            ),
        ];
}
