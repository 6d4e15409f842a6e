namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>Warns of a figure whose numerical error is large enough to notice.</summary>
internal static class Imprecision
{
    /// <summary>A relative standard error above this earns a warning.</summary>
    public const double Notable = 0.005;

    public static Warning OfFactor(double relativeError) =>
        new("imprecise", Describe(relativeError, "loadingFactor"));

    public static Warning OfPayout(double relativeError) =>
        new("imprecise-payout", Describe(relativeError, "expectedPayout"));

    private static string Describe(double relativeError, string field) =>
        relativeError < 0.99
            ? $"The standard error is {100 * relativeError:G2}% of {field}. "
                + "Few of its digits are sure."
            : $"The standard error is as large as {field}, or larger. None of its digits is sure.";
}
