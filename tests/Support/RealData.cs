namespace CopulaService.Tests;

/// <summary>
/// Real loss data from the R package CASdatasets, which its licence keeps out of this repository.
/// </summary>
internal static class RealData
{
    private const string Variable = "COPULA_TEST_DATA";

    public static string? SkipReason =>
        Directory.Exists(Folder)
            ? null
            : $"Set {Variable} to the folder that holds the real data sets.";

    private static string Folder => Environment.GetEnvironmentVariable(Variable) ?? "";

    public static string PathOf(string name) => Path.Combine(Folder, name);
}
