using System.Text.Json.Serialization;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain;

namespace CopulaService.Api.Kinds;

/// <summary>
/// A version's measures of dependence, and how well it fitted its data. Fields that belong to
/// another kind of model are left out.
/// </summary>
/// <param name="Model">The version described.</param>
/// <param name="Kind">vine, frequency-severity or shocks.</param>
/// <param name="Warnings">The version's warnings.</param>
/// <remarks>Each kind's file adds that kind's fields.</remarks>
internal sealed partial record Diagnostics(
    [property: JsonPropertyOrder(-1)] ModelUsed Model,
    [property: JsonPropertyOrder(-1)] string Kind,
    [property: JsonPropertyOrder(-1)] IReadOnlyList<Warning> Warnings
);
