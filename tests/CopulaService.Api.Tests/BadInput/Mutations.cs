using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.BadInput;

/// <summary>A request with one thing changed.</summary>
/// <param name="Field">
/// Where, such as <c>.layers[].limit</c> in the body or <c>?limit</c> in the URL.
/// </param>
/// <param name="Change">The name of what was put there.</param>
/// <param name="Text">The whole body, or the whole URL.</param>
internal sealed record Mutation(string Field, string Change, string Text);

/// <summary>Every way in which the tests spoil a body or a URL.</summary>
internal static class Mutations
{
    public const string Omitted = "omitted";

    private const string Hole = "<hole>";

    private static readonly (string Name, string Text)[] Plain =
    [
        .. "null true [] {} 0 -1 0.5 1e308 -1e308 1e999 2147483647 2147483648 9223372036854775808"
            .Split(' ')
            .Select(x => (x, x)),
    ];

    private static readonly (string Name, string Text)[] InJson =
    [
        .. Plain,
        ("[null]", "[null]"),
        ("unknown-key", """{"unheard": 1}"""),
        ("empty-text", "\"\""),
        ("text", "\"unheard\""),
        ("long-text", $"\"{new string('x', 20_000)}\""),
        ("nul", "\"a\\u0000\""),
        ("surrogate", "\"a\\ud800\""),
        ("deep", new string('[', 500) + new string(']', 500)),
    ];

    private static readonly (string Name, string Text)[] InPath =
    [
        .. Plain.Select(value => (value.Name, Uri.EscapeDataString(value.Text))),
        ("text", "unheard"),
        ("long-text", new string('x', 5000)),
        ("surrogate", "a%ED%A0%80"),
    ];

    // An empty segment is another route, and the web server itself refuses NUL in a path.
    private static readonly (string Name, string Text)[] InQuery =
    [
        .. InPath,
        ("empty-text", ""),
        ("nul", "a%00"),
    ];

    public static IEnumerable<Mutation> OfUrl(Operation operation) =>
        from parameter in operation.Parameters
        from value in parameter.InPath ? InPath : InQuery
        select new Mutation(
            $"?{parameter.Name}",
            value.Name,
            operation.Url(parameter.Name, value.Text)
        );

    /// <summary>
    /// Changes each node of the body, and each field that the schema names and the body leaves out.
    /// </summary>
    public static IEnumerable<Mutation> OfBody(JsonNode body, Schema schema) =>
        InJson
            .Select(value => new Mutation("", value.Name, value.Text))
            .Concat(Within(body.DeepClone(), schema, ""));

    // Each step edits the one tree and puts it back, and the hole takes text that no JsonNode could
    // hold.
    private static List<Mutation> Within(JsonNode? node, Schema schema, string path)
    {
        List<Mutation> mutations = [];
        if (node is JsonArray items)
        {
            for (var i = 0; i < items.Count; i++)
            {
                var item = items[i];
                items[i] = Hole;
                Fill($"{path}[]");
                items[i] = item;
                mutations.AddRange(Within(item, schema.Items, $"{path}[]"));
            }
        }
        else if (node is JsonObject fields)
        {
            foreach (var name in fields.Select(field => field.Key).Union(schema.Fields).ToList())
            {
                var value = fields[name];
                fields[name] = Hole;
                Fill($"{path}.{name}");
                fields.Remove(name);
                if (value is not null)
                {
                    mutations.Add(new($"{path}.{name}", Omitted, node.Root.ToJsonString()));
                    fields[name] = value;
                    mutations.AddRange(Within(value, schema[name], $"{path}.{name}"));
                }
            }
        }

        return mutations;

        void Fill(string field)
        {
            var around = node.Root.ToJsonString().Split(JsonValue.Create(Hole).ToJsonString());
            mutations.AddRange(
                InJson.Select(value => new Mutation(
                    field,
                    value.Name,
                    around[0] + value.Text + around[1]
                ))
            );
        }
    }
}
