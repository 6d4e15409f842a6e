using System.Text.RegularExpressions;

namespace CopulaService.Api.Tests.Architecture;

public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, string> Files = SourceUses.ReadFiles();
    private static readonly Lazy<List<Use>> Uses = new(() => SourceUses.Among(Files));

    [Fact]
    public void Each_folder_uses_only_earlier_layers_and_no_feature_uses_another()
    {
        Assert.Contains(
            new("Api/Features/Fits/FitRoutes.cs", "Api/Platform/Jobs/JobSetup.cs", "WithJobs"),
            Uses.Value
        );
        AssertNone(Uses.Value.Select(Layers.FaultOf));
    }

    [Theory]
    [InlineData("Domain/Numerics", "Domain/Vines", "a later layer")]
    [InlineData("Api/Platform/Http", "Api/Features/Fits", "a later layer")]
    [InlineData("Api/Features/Fits", "Api/Features/Pricing", "another feature")]
    public void A_planted_cycle_is_found(string first, string second, string fault)
    {
        var uses = SourceUses.Among(
            new()
            {
                [$"{first}/A.cs"] = "class A { B b; }",
                [$"{second}/B.cs"] = "class B { A a; }",
            }
        );

        Assert.Contains(
            $"{first}/A.cs uses B from {second}/B.cs, which is in {fault}.",
            uses.Select(Layers.FaultOf)
        );
    }

    [Fact]
    public void The_platform_knows_no_kind_of_model_and_nothing_switches_on_one() =>
        AssertNone(
            from file in Files
            where !file.Key.StartsWith("Domain/", StringComparison.Ordinal)
            let isNamed = file.Key.StartsWith("Api/Platform/", StringComparison.Ordinal)
                && file.Value.Contains("Document.Kind", StringComparison.Ordinal)
            let isSwitch = Regex.IsMatch(
                file.Value,
                @"\bKind\s*(==|!=|is( not)?|:)\s*(\w+Document\.Kind|"")"
            )
            select isNamed || isSwitch ? file.Key : null
        );

    // The formatter wraps code, but neither comments nor strings.
    [Fact]
    public void No_source_line_is_over_100_columns() =>
        AssertNone(
            from file in Files
            from line in file.Value.Split('\n').Index()
            select line.Item.Length > 100 ? $"{file.Key}:{line.Index + 1}" : null
        );

    private static void AssertNone(IEnumerable<string?> faults)
    {
        var found = faults.OfType<string>().Distinct().Order().ToList();
        Assert.True(found.Count == 0, string.Join('\n', found));
    }
}
