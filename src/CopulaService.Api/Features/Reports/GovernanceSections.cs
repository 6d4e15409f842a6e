using System.Text.Json;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Registry;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Reports;

/// <summary>
/// What a report says of any version: where it came from, who approved it, and when it was in use.
/// </summary>
internal static class GovernanceSections
{
    public static Section Summary(ModelVersion version) =>
        new(
            "Summary",
            new Facts(
                ("Description", version.Description),
                (
                    "Made",
                    (version.Dataset is null ? "Imported" : "Fitted")
                        + $" by {version.CreatedBy} at {Time(version.CreatedAt)}"
                ),
                ("Data vintage", version.DataVintage),
                ("Model status", version.Standing.IsArchived ? "archived" : "active"),
                ("Aliases now", Listed(version.Aliases) ?? "none"),
                (
                    "Approved by",
                    Listed(Review.Standing(version.Reviews, Decision.Approve))
                        ?? "nobody who signed in"
                ),
                ("Rejected by", Listed(Review.Objectors(version.Reviews)))
            )
        );

    public static Section Lineage(VersionSummary version) =>
        new(
            "Lineage",
            new Facts([
                ("Document SHA-256", version.Hash),
                ("Engine", version.EngineVersion),
                (
                    "Dataset",
                    version.Dataset is { } data
                        ? $"{data.Id}, {data.Rows:N0} rows"
                        : "none: the version was imported"
                ),
                ("Dataset SHA-256", version.Dataset?.Sha256),
                .. Settings(version.Fit),
            ])
        );

    public static Section Approvals(VersionSummary version) =>
        new(
            "Approvals",
            version.Reviews.Count == 0
                ? new Paragraph("Nobody has reviewed this version.")
                : new Table(
                    4,
                    ["When", "Reviewer", "Decision", "Comment"],
                    [
                        .. version.Reviews.Select(review =>
                            new[]
                            {
                                Time(review.At),
                                review.By,
                                review.Decision == Decision.Approve ? "approved" : "rejected",
                                review.Comment,
                            }
                        ),
                    ]
                )
        );

    /// <summary>
    /// The version's back-tests, newest first. The links are relative to the version's report, so
    /// they hold under any prefix.
    /// </summary>
    /// <param name="events">All the events of the version's model.</param>
    public static Section Backtests(VersionSummary version, IEnumerable<RegistryEvent> events)
    {
        var backtests = events
            .Where(change => change.BacktestId is not null && change.Version == version.Version)
            .Reverse()
            .ToList();
        var rows = backtests.ConvertAll(test =>
            new[] { test.BacktestId, Time(test.At), test.By, test.DatasetId, test.Verdict }
        );
        var links = backtests.ConvertAll(test => new Link(
            $"back-test {test.BacktestId}",
            $"../{version.Version}/backtests/{test.BacktestId}/report"
        ));
        return new(
            "Back-tests",
            backtests.Count == 0
                ? [new Paragraph("This version has not been back-tested.")]
                :
                [
                    new Table(5, ["No.", "When", "Who", "Dataset", "Verdict"], rows),
                    new LinkRow("Reports:", [.. links]),
                ]
        );
    }

    /// <param name="events">All the events of the version's model.</param>
    public static Section History(VersionSummary version, IEnumerable<RegistryEvent> events) =>
        new(
            "History",
            new Table(
                4,
                ["When", "Who", "What", "Reason", "Event"],
                [
                    .. events
                        .Where(change => Concerns(change, version))
                        .Select(change =>
                            new[]
                            {
                                Time(change.At),
                                change.By,
                                Describe(change),
                                change.Reason,
                                $"{change.Sequence}",
                            }
                        ),
                ]
            )
        );

    private static bool Concerns(RegistryEvent change, VersionSummary version) =>
        change.Type is RegistryEvent.ModelArchived or RegistryEvent.ModelReactivated
            ? change.At > version.CreatedAt
            : change.Version == version.Version || change.PreviousVersion == version.Version;

    private static string? Listed(IReadOnlyList<string> names) =>
        names.Count == 0 ? null : string.Join(", ", names);

    private static string Describe(RegistryEvent change) =>
        change switch
        {
            { Type: RegistryEvent.AliasMoved, PreviousVersion: { } from } =>
                $"{change.Alias} moved from version {from} to {change.Version}",
            { Type: RegistryEvent.AliasMoved } => $"{change.Alias} set to version {change.Version}",
            { Type: RegistryEvent.AliasRemoved } =>
                $"{change.Alias} removed from version {change.PreviousVersion}",
            { Type: RegistryEvent.VersionBacktested } =>
                $"back-test {change.BacktestId} on {change.DatasetId}: {change.Verdict}",
            _ => change.Type.Replace('-', ' '),
        };

    // Each kind of fit has its own settings.
    private static IEnumerable<(string, string?)> Settings(string? fit) =>
        fit is not null && JsonElement.Parse(fit).TryGetProperty("settings", out var settings)
            ? SettingFacts.Of(settings, "model", "datasetId", "description", "dataVintage")
            : [];
}
