using System.Net.Mime;

namespace CopulaService.Api.Platform.Swagger;

/// <summary>
/// Adds examples and descriptions to a route, beside ASP.NET Core's WithSummary and
/// WithDescription.
/// </summary>
internal static class OperationDocs
{
    /// <summary>
    /// A request body that runs against the demo. A route may have several, each with its own name.
    /// </summary>
    public static RouteHandlerBuilder WithExample(
        this RouteHandlerBuilder route,
        string json,
        string name = "example"
    ) => route.WithMetadata(new BodyExample(name, json));

    /// <summary>
    /// Describes a path or query parameter. Swagger UI fills in the example and sends it, so an
    /// optional parameter should seldom have one.
    /// </summary>
    public static TBuilder WithParameter<TBuilder>(
        this TBuilder routes,
        string name,
        string description,
        string? example = null
    )
        where TBuilder : IEndpointConventionBuilder =>
        routes.WithMetadata(new ParameterDoc(name, description, example));

    /// <summary>
    /// The route takes a file, as the raw body or as the multipart field <c>file</c>.
    /// </summary>
    public static RouteHandlerBuilder WithFileUpload(
        this RouteHandlerBuilder route,
        string exampleCsv
    ) => route.WithMetadata(new FileUpload(exampleCsv));

    /// <summary>
    /// The route answers with <typeparamref name="TJson"/>, or with text/csv when asked.
    /// </summary>
    public static RouteHandlerBuilder WithCsv<TJson>(this RouteHandlerBuilder route) =>
        route.Produces<TJson>().WithMetadata(new TextResponse(MediaTypeNames.Text.Csv));

    /// <summary>The route also answers with text/html when asked.</summary>
    public static RouteHandlerBuilder WithHtml(this RouteHandlerBuilder route) =>
        route.WithMetadata(new TextResponse(MediaTypeNames.Text.Html));
}

internal sealed record BodyExample(string Name, string Json);

internal sealed record ParameterDoc(string Name, string Description, string? Example = null);

internal sealed record FileUpload(string ExampleCsv);

internal sealed record TextResponse(string MediaType);
