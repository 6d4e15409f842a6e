using System.Text.Json.Nodes;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Kinds;

/// <summary>
/// A kind of model. To add one, write a subclass: <see cref="ModelKinds"/> finds it.
/// </summary>
internal abstract class ModelKind
{
    /// <summary>The <c>kind</c> of its documents.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// The last segment of the route that prices this kind. An error names it to a caller who used
    /// the wrong route.
    /// </summary>
    public abstract string PricingRoute { get; }

    /// <summary>Its place when a message lists the kinds. Ties are ordered by name.</summary>
    public virtual int ListOrder => 1;

    /// <summary>Why no dataset can score this kind, or null if one can.</summary>
    public virtual string? WhyNoScore => null;

    /// <summary>A sentence for a caller who sent this version to the wrong route.</summary>
    public virtual string HowToPrice(ModelVersion version) =>
        $"Price it with POST /v1/models/{version.Model}/versions/{version.Version}/{PricingRoute}.";

    /// <summary>
    /// Checks a user's document, and makes a version of it with its defaults filled in.
    /// </summary>
    public abstract NewVersion Import(string model, ModelDocument document);

    public abstract PreparedModel Prepare(ModelDocument document, Work work);

    /// <summary>
    /// The reasons to refit a version that an earlier release fitted, each as one sentence.
    /// </summary>
    public virtual IEnumerable<string> ReasonsToRefit(ModelVersion version, JsonNode fit) => [];
}

/// <summary>Every kind of model.</summary>
internal static class ModelKinds
{
    private static readonly ModelKind[] All =
    [
        .. typeof(ModelKind)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(ModelKind)))
            .Select(type => (ModelKind)Activator.CreateInstance(type)!)
            .OrderBy(kind => kind.ListOrder)
            .ThenBy(kind => kind.Name, StringComparer.Ordinal),
    ];

    /// <summary>The names, for a message that offers a choice.</summary>
    public static string Choices { get; } = string.Join(" or ", All.Select(kind => kind.Name));

    public static ModelKind? Find(string name) => Array.Find(All, kind => kind.Name == name);

    public static ModelKind Of(ModelVersion version) =>
        Find(version.Kind) ?? throw Unknown(version.Kind, null);

    public static ProblemException Unknown(string name, string? field) =>
        ProblemException.Impossible(
            "unknown-kind",
            field,
            $"'{name}' is not a kind of model. Give {Choices}."
        );
}
