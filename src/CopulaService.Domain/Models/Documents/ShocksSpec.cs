using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Models.Documents;

/// <summary>The good and bad years that all of a book's policies share.</summary>
/// <param name="Perils">Each peril's shocks, by name. A peril that is left out has none.</param>
/// <param name="Copula">
/// Joins the perils' frequency shocks, in the order of their names; by default they are
/// independent. Its dimension may be left out.
/// </param>
/// <param name="Common">True gives all the frequency shocks one draw, in place of a copula.</param>
internal sealed record ShocksSpec(
    IReadOnlyDictionary<string, PerilShocks> Perils,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        CopulaSpec? Copula = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? Common = null
)
{
    public const string Kind = "shocks";

    public static ShocksSpec Of(ModelDocument document)
    {
        document.RequireOnly("perils", "copula", "common");
        return new(
            document.Perils ?? throw ProblemException.Missing("perils"),
            document.Copula,
            document.Common
        );
    }

    public ShockModel ToModel() =>
        new(
            Perils,
            SizedCopula() is { } copula ? ProblemException.Within("copula", copula.ToCopula) : null,
            Common == true
        );

    /// <summary>The checked document, with its copula in the family's own parameters.</summary>
    public ModelDocument ToDocument()
    {
        var (model, copula) = (ToModel(), SizedCopula());
        return new(
            Kind,
            ModelDocument.SecondFormat,
            Perils: model.Perils,
            Copula: copula?.AsUsed(model.Copula!) ?? copula,
            Common: model.IsCommon ? true : null
        );
    }

    // A matrix gives its own dimension. Independence is the same as no copula.
    private CopulaSpec? SizedCopula() =>
        Copula switch
        {
            null or { Family: "independence", Dimension: null, Parameters: null or { Count: 0 } } =>
                null,
            { Dimension: null }
                when Copula.Parameters?.Values.Any(value => value.ValueKind == JsonValueKind.Array)
                    != true
                    && Perils.Values.Count(peril => peril.Frequency is not null)
                        is > 2
                            and var joined => Copula with
            {
                Dimension = joined,
            },
            _ => Copula,
        };
}
