using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Portfolios;
using CopulaService.Domain.Shocks;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Features.Portfolios;

/// <summary>The part of an aggregate's report that says what was simulated.</summary>
internal static class AssumptionsSection
{
    private static readonly JsonSerializerOptions WithoutNulls = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static Section Of(
        AggregateRequest request,
        AggregateResponse result,
        AggregateSimulation simulation
    )
    {
        var shocks = simulation.Shocked?.Shocks.Model;
        var facts = new Facts(
            ("Vine", result.Model.Describe()),
            (
                "Policies",
                request.Portfolio is { } table
                    ? $"the rows of the dataset {table.DatasetId}"
                    : "all alike"
            ),
            (
                "Terms",
                request.Terms is null
                    ? null
                    : Shorten(JsonSerializer.Serialize(request.Terms, WithoutNulls), 600)
            ),
            (
                "Marginals overridden",
                request.Marginals is null ? null : string.Join(", ", request.Marginals.Keys)
            ),
            ("Systemic share", shocks is null ? Number(request.SystemicShare) : null),
            ("Shock model", result.ShockModel?.Describe()),
            (
                "Regions",
                shocks is { VaryByRegion: true } ? $"{simulation.Shocked!.Regions.Length:N0}" : null
            ),
            (
                "Frequency shocks are joined by",
                shocks is null ? null
                : shocks.IsCommon ? "one draw for all"
                : shocks.Copula?.Family.Name ?? "nothing"
            )
        );
        return shocks is null
            ? new("What was simulated", facts)
            : new(
                "What was simulated",
                facts,
                new Table(
                    3,
                    ["Peril", "Frequency shock", "Severity shock"],
                    [
                        .. shocks.Perils.Select(peril =>
                            new[]
                            {
                                peril.Key,
                                Describe(peril.Value.Frequency),
                                Describe(peril.Value.Severity),
                            }
                        ),
                    ]
                )
            );
    }

    private static string Describe(Shock? shock) =>
        shock is null
            ? "none"
            : $"{(shock.Family == ShockFamily.Gamma ? "gamma" : "lognormal")}, cv "
                + $"{Number(shock.Cv)}"
                + (shock.RegionalCv > 0 ? $", regional cv {Number(shock.RegionalCv)}" : "");
}
