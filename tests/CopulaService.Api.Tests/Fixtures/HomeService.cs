using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>The service with the reference model imported as version 1 of <c>home</c>.</summary>
public sealed class HomeService : Service, IAsyncLifetime
{
    public const string Version = "/v1/models/home/versions/1";

    public static JsonNode Document => JsonNode.Parse(ReferenceFiles.Text("uk-home.json"))!;

    /// <summary>One list of the reference requests, each with its expected answer.</summary>
    public static JsonNode[] Cases(string list) =>
        JsonNode.Parse(ReferenceFiles.Text("uk-home-pricing.json"))!.Items(list);

    public Task InitializeAsync() =>
        Post("/v1/models/home/versions", new { document = Document }).Json(201);

    public Task DisposeAsync() => Task.CompletedTask;
}
