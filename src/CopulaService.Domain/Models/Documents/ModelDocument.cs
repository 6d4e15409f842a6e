using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Models.Documents;

/// <summary>
/// Everything that pricing needs. The registry stores it with defaults filled in and edges in a
/// fixed order.
/// </summary>
/// <param name="Kind">
/// vine, which takes the next three fields; shocks, which takes the last three; or
/// frequency-severity, which takes the rest.
/// </param>
/// <param name="FormatVersion">
/// The version of this format. The registry stores the lowest that will do: 2 for shocks, or if a
/// marginal is compound or has an observedRange, and otherwise 1.
/// </param>
/// <param name="Vine">The dependence between the perils.</param>
/// <param name="Marginals">
/// Each peril's loss, by name. A peril without one must be given one in each pricing request.
/// </param>
/// <param name="Population">
/// both-positive if the model describes only years with a loss on both perils. It is otherwise left
/// out.
/// </param>
/// <param name="Method">exponential, sarmanov, gaussian, fgm, conditional or independence.</param>
/// <param name="Frequency">The law of the claim count.</param>
/// <param name="Severity">The law of the average severity.</param>
/// <param name="Rebase">
/// The mean of severity over expected severity; 1 by default. The methods conditional and
/// independence ignore it.
/// </param>
/// <param name="Kernel">Sarmanov's constants; both 1 by default.</param>
/// <param name="Parameters">
/// The method's parameters: gamma; omega; rho; theta; or intercept and gamma.
/// </param>
/// <param name="Perils">Each peril's shocks, by name.</param>
/// <param name="Copula">
/// Joins the perils' frequency shocks, in the order of their names; by default they are
/// independent.
/// </param>
/// <param name="Common">True gives all the frequency shocks one draw, in place of a copula.</param>
internal sealed record ModelDocument(
    string Kind,
    int FormatVersion = ModelDocument.FirstFormat,
    VineSpec? Vine = null,
    IReadOnlyDictionary<string, MarginalSpec>? Marginals = null,
    Population? Population = null,
    string? Method = null,
    FrequencySpec? Frequency = null,
    SeveritySpec? Severity = null,
    double? Rebase = null,
    SarmanovKernel? Kernel = null,
    IReadOnlyDictionary<string, double>? Parameters = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        IReadOnlyDictionary<string, PerilShocks>? Perils = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        CopulaSpec? Copula = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? Common = null
)
{
    public const int FirstFormat = 1;
    public const int SecondFormat = 2;
    public const int LatestFormat = SecondFormat;

    // An unknown field is refused, because ignoring it could change a price.
    private static readonly JsonSerializerOptions Stored = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        NumberHandling = JsonNumberHandling.Strict,
        PropertyNameCaseInsensitive = false,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
        },
    };

    /// <exception cref="JsonException">The text is not a document of this format.</exception>
    public static ModelDocument Parse(string json) =>
        JsonSerializer.Deserialize<ModelDocument>(json, Stored)
        ?? throw new JsonException("It is null.");

    public string ToJson() => JsonSerializer.Serialize(this, Stored);

    public void RequireKnownFormat()
    {
        if (FormatVersion is < FirstFormat or > LatestFormat)
        {
            throw ProblemException.Impossible(
                "unknown-format",
                "formatVersion",
                $"This release reads formats {FirstFormat} to {LatestFormat}. Upgrade it to read "
                    + $"format {FormatVersion}."
            );
        }
    }

    /// <summary>
    /// Refuses a later format, and any field that belongs to another kind of model.
    /// </summary>
    /// <param name="ownFields">The fields that this kind takes, as JSON spells them.</param>
    public void RequireOnly(params string[] ownFields)
    {
        RequireKnownFormat();
        string[] allowed = ["kind", "formatVersion", .. ownFields];
        var foreign = Stored
            .GetTypeInfo(typeof(ModelDocument))
            .Properties.FirstOrDefault(field =>
                !allowed.Contains(field.Name) && field.Get!(this) is not null
            );
        if (foreign is not null)
        {
            throw ProblemException.Malformed(
                "unknown-field",
                foreign.Name,
                "This model has no such field."
            );
        }
    }
}
