using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Simulations;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Simulations;

/// <summary>The part of a simulation's report that puts its steps into words.</summary>
internal static class StepsSection
{
    public static Section Of(SimulationRequest request, SimulationResponse result) =>
        new(
            "Steps",
            new Table(
                2,
                ["Variables", "Step"],
                [
                    .. StepsAsRun(request, result)
                        .Select(step =>
                            new[] { step.Variable ?? string.Join(", ", step.To!), Describe(step) }
                        ),
                ]
            ),
            new Facts([
                .. result.Models.Select(model => ("Model used", (string?)model.Describe())),
                (
                    "Coupling groups",
                    string.Join(
                        '\n',
                        result.CouplingGroups.Select(group => string.Join(", ", group))
                    )
                ),
            ])
        );

    // A copula is shown in its family's own parameters, after any solving and repair.
    private static IEnumerable<SimulationStep> StepsAsRun(
        SimulationRequest request,
        SimulationResponse result
    ) =>
        request.Steps.Select(
            (step, i) =>
                result.Copulas?.FirstOrDefault(used => used.Step == i) is { } used
                    ? step with
                    {
                        Apply = used.Copula,
                    }
                    : step
        );

    private static string Describe(SimulationStep step) =>
        step switch
        {
            { Distribution: { } distribution } => Describe(
                distribution.Family,
                distribution.Parameters
            ),
            { Compound: var (count, size, _) } =>
                $"{Describe(count.Family, count.Parameters)} events, each "
                    + $"{Describe(size.Family, size.Parameters)}"
                    + Describe(step.Layers ?? step.Compound.Layers),
            { PeriodLosses: { } table } =>
                $"{table.Periods:N0} periods of the dataset {table.DatasetId}"
                    + Term("summary {0}", table.SummaryId)
                    + Term("sample {0}", table.SampleId)
                    + Term("{0} samples", table.Samples)
                    + Term("means of type {0}", table.SampleType)
                    + Describe(step.Layers),
            { Aggregate: { } book } => (
                book.Portfolio is { } rows
                    ? $"the policies of the dataset {rows.DatasetId}"
                    : $"{book.Policies:N0} policies"
            )
                + $" under the model {book.Model.Name}"
                + (
                    book.ShockModel is { } shocks ? $" and the shocks {shocks.Name}"
                    : book.Shocks is null ? ""
                    : " and given shocks"
                ),
            { Formula: { } formula } => $"= {formula}",
            { Apply: { } copula } => $"coupled by {Describe(copula.Family, copula.Parameters)}"
                + (copula.Rotation == 0 ? "" : $", rotated {copula.Rotation}°"),
            { ApplyModel: { } model } => $"coupled by the model {model.Name}",
            { DatasetId: { } dataset } => $"the column {step.Column} of the dataset {dataset}",
            _ => "values given in the request",
        };

    private static string Describe(
        string family,
        IReadOnlyDictionary<string, System.Text.Json.JsonElement>? parameters
    )
    {
        if (parameters is not { Count: > 0 })
        {
            return family;
        }

        var values = parameters.Select(parameter =>
            $"{parameter.Key} {Shorten($"{parameter.Value}", 60)}"
        );
        return $"{family} ({string.Join(", ", values)})";
    }

    private static string Describe(IReadOnlyList<EventLayer>? layers) =>
        string.Concat(
            (layers ?? []).Select(layer =>
                $"; layer {layer.Name}, {(layer.Limit is null ? "unlimited" : Number(layer.Limit))}"
                + $" over {Number(layer.Attachment)}"
                + Term("reinstatements: {0}", layer.Reinstatements?.Count)
                + Term("unlimited reinstatements at {0}%", 100 * layer.UnlimitedReinstatements)
                + Term("aggregate deductible {0}", layer.AggregateDeductible)
                + Term("aggregate limit {0}", layer.AggregateLimit)
                + Term("share {0}%", 100 * layer.Share)
            )
        );

    private static string Term(string words, double? value) =>
        value is null ? "" : $", {words.Replace("{0}", Number(value), StringComparison.Ordinal)}";
}
