namespace CopulaService.Api.Tests.Fixtures;

/// <summary>The source tree, for tests of files that are committed beside the code.</summary>
internal static class Checkout
{
    public static string PathOf(params string[] parts)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CopulaService.sln")))
        {
            folder = folder.Parent
                ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return Path.Combine([folder.FullName, .. parts]);
    }
}
