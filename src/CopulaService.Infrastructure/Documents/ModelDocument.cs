using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain;
using CopulaService.Domain.FrequencySeverity;
using CopulaService.Domain.Pricing;

namespace CopulaService.Infrastructure.Documents;

/// <summary>Everything that pricing needs. The registry stores it with defaults filled in and edges in a fixed order.</summary>
/// <param name="Kind">vine, which takes the next three fields; or frequency-severity, which takes the rest.</param>
/// <param name="FormatVersion">The version of this format: 1.</param>
/// <param name="Vine">The dependence between the perils.</param>
/// <param name="Marginals">Each peril's loss, by name. A peril without one must be given one in each pricing request.</param>
/// <param name="Population">both-positive if the model describes only years with a loss on both perils. It is otherwise left out.</param>
/// <param name="Method">exponential, sarmanov, gaussian, fgm, conditional or independence.</param>
/// <param name="Frequency">The law of the claim count.</param>
/// <param name="Severity">The law of the average severity.</param>
/// <param name="Rebase">
/// The mean of severity over expected severity; 1 by default. The methods conditional and independence ignore it.
/// </param>
/// <param name="Kernel">Sarmanov's constants; both 1 by default.</param>
/// <param name="Parameters">
/// The method's parameters: gamma; omega; rho; theta; or intercept and gamma.
/// </param>
internal sealed record ModelDocument(
    string Kind,
    int FormatVersion = ModelDocument.CurrentFormat,
    VineSpec? Vine = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    Population? Population = null,
    string? Method = null,
    FrequencySpec? Frequency = null,
    SeveritySpec? Severity = null,
    double? Rebase = null,
    SarmanovKernel? Kernel = null,
    IReadOnlyDictionary<string, double>? Parameters = null)
{
    public const string VineKind = "vine";
    public const string FrequencySeverityKind = "frequency-severity";

    private const int CurrentFormat = 1;

    private static readonly JsonSerializerOptions Stored = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static ModelDocument Of(VineModel model) => new(
        VineKind, CurrentFormat, VineSpec.Of(model.Vine),
        model.Marginals.ToDictionary(peril => peril.Key, peril => MarginalSpec.Of(peril.Value)),
        model.Population == default ? null : model.Population);

    public static ModelDocument Of(FrequencySeverityModel model) => new(
        FrequencySeverityKind,
        Method: model.Method.Name,
        Frequency: FrequencySpec.Of(model.Margins.Counts),
        Severity: new(model.Margins.Severity.Family, model.Margins.Severity.Dispersion),
        Rebase: model.Margins.Rebase,
        Kernel: model.Method.UsesKernel ? model.Margins.Kernel : null,
        Parameters: model.Parameters);

    public static ModelDocument Parse(string json) => JsonSerializer.Deserialize<ModelDocument>(json, Stored)!;

    public string ToJson() => JsonSerializer.Serialize(this, Stored);

    public VineModel ToVineModel()
    {
        Require(
            VineKind, ("method", Method), ("frequency", Frequency), ("severity", Severity),
            ("rebase", Rebase), ("kernel", Kernel), ("parameters", Parameters));
        var vine = Vine ?? throw ProblemException.Missing("vine");
        return new(ProblemException.Within("vine", vine.ToVine), MarginalSpec.ToMarginals(Marginals), Population ?? default);
    }

    public FrequencySeverityModel ToFrequencySeverityModel()
    {
        var method = Domain.FrequencySeverity.Method.Find(Method ?? throw ProblemException.Missing("method"));
        Require(
            FrequencySeverityKind, ("vine", Vine), ("marginals", Marginals),
            ("population", Population), ("kernel", method.UsesKernel ? null : Kernel));
        var margins = new Margins(
            (Frequency ?? throw ProblemException.Missing("frequency")).ToCounts(),
            (Severity ?? throw ProblemException.Missing("severity")).ToShape(),
            new Bounds(1e-100, 1e100).Require(Rebase ?? 1, "rebase"),
            (Kernel ?? new()).Checked());
        return method.Bind(margins, Parameter.Read(method.Name, method.Parameters, Parameters));
    }

    private void Require(string kind, params (string Name, object? Value)[] foreignFields)
    {
        if (FormatVersion != CurrentFormat)
        {
            throw ProblemException.Impossible(
                "unknown-format", "formatVersion",
                $"This release reads format {CurrentFormat}. Upgrade it to read format {FormatVersion}.");
        }

        if (Kind != kind)
        {
            throw ProblemException.Impossible(
                "unknown-kind", "kind", $"'{Kind}' is not a kind of model. Give {VineKind} or {FrequencySeverityKind}.");
        }

        if (Array.Find(foreignFields, field => field.Value is not null).Name is { } foreign)
        {
            throw ProblemException.Malformed("unknown-field", foreign, "This model has no such field.");
        }
    }
}
