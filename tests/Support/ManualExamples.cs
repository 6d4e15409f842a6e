using System.Text.Json.Nodes;

namespace CopulaService.Tests;

internal static class ManualExamples
{
    /// <summary>The JSON blocks of a page of the manual, as printed.</summary>
    public static JsonNode[] Of(string page) =>
        [
            .. ReferenceFiles
                .Text(page)
                .Split("```json")
                .Skip(1)
                .Select(block => JsonNode.Parse(block.Split("```")[0])!),
        ];
}
