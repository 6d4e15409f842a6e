namespace CopulaService.Api.Tests.Architecture;

/// <summary>The rules of docs/architecture.md: which folder may use which.</summary>
internal static class Layers
{
    private const string Features = "Api/Features/";

    // Each may use only those before it, so there can be no cycle. A folder that is not listed
    // counts as part of its parent. The exception is a feature, which is a layer of its own and may
    // use no other feature.
    private static readonly string[] Order =
    [
        "Domain/",
        "Domain/Numerics/",
        "Domain/Statistics/",
        "Domain/Distributions/",
        "Domain/Copulas/",
        "Domain/Vines/",
        "Domain/Shocks/",
        "Domain/Models/",
        "Domain/Fitting/",
        "Domain/Pricing/Terms/",
        "Domain/Pricing/Sampling/",
        "Domain/Pricing/Quotes/",
        "Domain/Pricing/Conditional/",
        "Domain/Pricing/",
        "Domain/Backtests/",
        "Domain/Portfolios/",
        "Domain/Uncertainty/",
        "Domain/FrequencySeverity/",
        "Domain/Simulations/",
        "Domain/Registry/",
        "Infrastructure/Documents/",
        "Infrastructure/Databases/",
        "Infrastructure/Datasets/",
        "Infrastructure/Registry/",
        "Infrastructure/Jobs/",
        "Api/Platform/Hosting/",
        "Api/Platform/Http/",
        "Api/Platform/Access/",
        "Api/Platform/Monitoring/",
        "Api/Platform/Pages/",
        "Api/Platform/Versions/",
        "Api/Platform/Operations/",
        "Api/Platform/Jobs/",
        "Api/Platform/Swagger/",
        "Api/Kinds/",
        Features,
        "Api/Demo/",
        "Api/",
    ];

    /// <summary>What is wrong with a use, or null if it is allowed.</summary>
    public static string? FaultOf(Use use)
    {
        var (from, to) = (LayerOf(use.From), LayerOf(use.To));
        var fault =
            Array.IndexOf(Order, to) > Array.IndexOf(Order, from) ? "a later layer"
            : from == Features && to == Features && use.From.Split('/')[2] != use.To.Split('/')[2]
                ? "another feature"
            : null;
        return fault is null
            ? null
            : $"{use.From} uses {use.Name} from {use.To}, which is in {fault}.";
    }

    /// <summary>A project's own folder stands only for the files directly in it.</summary>
    public static string LayerOf(string file) =>
        Order
            .Where(layer =>
                layer.Count('/') == 1
                    ? layer == file[..(file.LastIndexOf('/') + 1)]
                    : file.StartsWith(layer, StringComparison.Ordinal)
            )
            .MaxBy(layer => layer.Length)
        ?? throw new InvalidOperationException(
            $"{file} is in no layer. Give its folder a place in {nameof(Layers)}."
        );
}
