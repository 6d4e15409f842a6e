namespace CopulaService.Tests;

/// <summary>Comparisons of numbers that fail on NaN and say by how much they missed.</summary>
internal static class Near
{
    public static void Absolute(
        double expected,
        double actual,
        double tolerance,
        string what = "value"
    ) =>
        Assert.True(
            actual == expected || Math.Abs(actual - expected) <= tolerance,
            $"{what}: expected {expected:R}, got {actual:R}; off by "
                + $"{Math.Abs(actual - expected):G3}, allowed {tolerance:G3}"
        );

    public static void Relative(
        double expected,
        double actual,
        double tolerance,
        string what = "value"
    ) => Absolute(expected, actual, tolerance * Math.Abs(expected), what);
}
