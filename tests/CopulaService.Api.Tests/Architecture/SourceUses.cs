using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CopulaService.Api.Tests.Architecture;

/// <summary>
/// One file's use of something that another declares. Paths are like <c>Domain/Vines/Vine.cs</c>.
/// </summary>
internal sealed record Use(string From, string To, string Name);

/// <summary>
/// Finds what each source file uses, with the compiler's help. Namespaces would not do, because a
/// released type keeps its namespace when its file moves.
/// </summary>
internal static class SourceUses
{
    private const string Prefix = "CopulaService.";

    // What the SDK imports into every file.
    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
        "Microsoft.AspNetCore.Builder",
        "Microsoft.AspNetCore.Hosting",
        "Microsoft.AspNetCore.Http",
        "Microsoft.AspNetCore.Routing",
        "Microsoft.Extensions.Configuration",
        "Microsoft.Extensions.DependencyInjection",
        "Microsoft.Extensions.Hosting",
        "Microsoft.Extensions.Logging",
    ];

    /// <summary>The text of every source file of the product, by its path.</summary>
    public static Dictionary<string, string> ReadFiles()
    {
        var root = Checkout.PathOf("src");
        return Directory
            .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(file =>
                (
                    Path: Path.GetRelativePath(root, file).Replace('\\', '/')[Prefix.Length..],
                    File: file
                )
            )
            .Where(source => source.Path.Split('/')[1] is not ("obj" or "bin"))
            .ToDictionary(source => source.Path, source => File.ReadAllText(source.File));
    }

    /// <summary>
    /// Uses within a project. The projects' references already stop one that points the wrong way
    /// between them.
    /// </summary>
    public static List<Use> Among(Dictionary<string, string> files) =>
        [
            .. files
                .GroupBy(file => file.Key.Split('/')[0])
                .SelectMany(project => InProject(project.Key, project)),
        ];

    private static List<Use> InProject(
        string project,
        IEnumerable<KeyValuePair<string, string>> files
    )
    {
        var trees = files
            .Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))
            .ToList();
        var usings = CSharpSyntaxTree.ParseText(
            string.Concat(ImplicitUsings.Select(name => $"global using {name};"))
        );
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(assembly => Path.GetFileNameWithoutExtension(assembly) != Prefix + project)
            .Select(assembly => MetadataReference.CreateFromFile(assembly));
        var compilation = CSharpCompilation.Create(
            Prefix + project,
            [.. trees, usings],
            references
        );
        return
        [
            .. trees.AsParallel().SelectMany(tree => InFile(compilation.GetSemanticModel(tree))),
        ];
    }

    private static IEnumerable<Use> InFile(SemanticModel file) =>
        from name in file.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = file.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol)
        from place in symbol.Locations
        where place.IsInSource
        select new Use(file.SyntaxTree.FilePath, place.SourceTree!.FilePath, symbol.Name);
}
