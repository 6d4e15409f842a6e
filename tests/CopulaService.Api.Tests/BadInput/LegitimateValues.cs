using System.Text.RegularExpressions;

namespace CopulaService.Api.Tests.BadInput;

/// <summary>
/// The changes that can leave a request meaningful. Every other must be refused, even where the
/// schema allows it.
/// </summary>
internal static class LegitimateValues
{
    private const string Large = "2147483647 2147483648 9223372036854775808";
    private const string AnyInUrl =
        $"null true [] {{}} 0 -1 0.5 1e308 -1e308 1e999 {Large} text long-text surrogate";

    private static readonly (string Ending, string Changes)[] Rules =
    [
        // The schema says which fields are optional.
        (@"^(\..*)?", $"null {Mutations.Omitted}"),
        (
            @"^|\.(terms|perils|marginals|predictions|recorded|severities|termColumns|kernel|flood|storm|fire|subsidence|quotes\[])",
            "{}"
        ),
        (
            @"\.(points|quotes|policies|levels|layers|given|edges|includeValues|allocate\.to|reinstatements)",
            "[]"
        ),
        (
            @"\.(description|dataVintage|comment|reason|prefix|(quotes|policies)\[]\.id)",
            "text empty-text"
        ),
        (@"\.(quotes|policies)\[]\.id", "long-text"),
        (@"\.(model|variable|layers\[]\.name)|^\.perils\[]", "text"),
        (@"\.(attribution|counts|integrateCdf|repair|common)", "true"),
        (@"\.observedRange|\.shocks\.perils\.a", "{}"),
        (@"\.seed", $"0 -1 {Large}"),
        (@"\.(rotation|rotations\[]|rot|replicates|truncation|trials)", "0"),
        (@"\.(truncation|array\.t)", "2147483647"),
        (
            @"\.(claimProbability|tailProbability|probability|systemicShare|share|aboveQuantile|points\[]\[]|levels\[])",
            "0 0.5"
        ),
        (
            @"\.(deductible|attachment|premium|aboveAmount|equalsAmount|reinstatements\[]|values\[])",
            $"0 0.5 {Large}"
        ),
        (
            @"\.(exposure|meanSeverity|expectedSeverity|scale|threshold|weights\[]|rebase)",
            $"0.5 {Large}"
        ),
        (@"\.(expectedCount|dispersion|sigma|kernel\.count|kernel\.severity)", "0.5"),
        (@"\.(theta|mean|par\.data\[]|correlation\[]\[])", "0 0.5"),
        (@"\.(mu|omega|shape|steps\[]\.values\[])", "-1 0 0.5"),
        (@"[.?]confidence", "0.5"),
        (@"\.(cv|regionalCv|kendallTau)", "0 0.5"),
        (@"\.(aggregateDeductible|unlimitedReinstatements)", $"0 0.5 {Large}"),
        (@"\.(aggregateLimit|returnPeriods\[])", $"0.5 1e308 {Large}"),
        // A huge limit is how some clients say that there is none.
        (@"\.limit", $"0.5 1e308 {Large}"),
        // A vinecopulib file with no trees is independence, and a parameter's shape, which only
        // repeats its length, is not read.
        (@"\.pair copulas", "{}"),
        (
            @"\.par\.shape(\[])?",
            $"true [] {{}} 0 -1 0.5 1e308 -1e308 {Large} [null] unknown-key empty-text text "
                + "long-text"
        ),
        // In a URL everything is text, and any text can be a new name, a reason or a filter that
        // matches nothing.
        (@"\?(author|vintage|model|reason)", AnyInUrl),
        (@"\?(id|name|alias|cursor)", $"null true 0 1e308 1e999 0.5 {Large} text"),
    ];

    public static bool Include(Mutation mutation) =>
        Rules.Any(rule =>
            rule.Changes.Split(' ').Contains(mutation.Change)
            && Regex.IsMatch(mutation.Field, $"(?:{rule.Ending})$")
        );
}
