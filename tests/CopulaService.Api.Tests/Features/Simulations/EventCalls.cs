using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Simulations;

/// <summary>Builds simulations of period loss tables, and reads their answers.</summary>
internal static class EventCalls
{
    public const string Route = "/v1/simulations";

    /// <summary>Uploads a table, whose lines may be parted by |, and defines cat from it.</summary>
    public static async Task<string> TableStep(
        this Service service,
        string table,
        string options,
        string layers = ""
    )
    {
        var id = await service.Dataset(table.Replace('|', '\n'));
        return $$"""
            {"variable":"cat","periodLosses":{"datasetId":"{{id}}",{{options}} },
             "layers":[{{layers}}]}
            """;
    }

    /// <param name="fields">Further fields of the request, each followed by a comma.</param>
    public static Task<Reply> Simulate(
        this Service service,
        string steps,
        string fields = "",
        string accept = "application/json"
    ) => service.Post(Route, $$"""{ {{fields}} "steps":[{{steps}}]}""", ("Accept", accept));

    public static double[] ValuesOf(this JsonNode answer, string name) =>
        [.. answer.Items($"values.{name}").Select(value => (double)value)];
}
