namespace CopulaService.Domain.FrequencySeverity;

/// <summary>The method that <c>auto</c> takes, and a sentence that says why.</summary>
internal sealed record MethodChoice(Method Method, string Reason)
{
    // Differences in deviance that count as strong and as very strong evidence, on the scale that
    // is usual for BIC.
    private const double StrongGap = 6;
    private const double VeryStrongGap = 10;

    /// <summary>
    /// Chooses independence unless a test rejects it. Otherwise it chooses the lowest BIC among the
    /// methods that fit the mean severity well.
    ///
    /// BIC alone is not enough, because a factor depends only on that mean. If the severity's shape
    /// is wrong, BIC rewards a copula for making up for the shape, even when that spoils the mean.
    /// </summary>
    public static MethodChoice Of(DependenceTest test, IReadOnlyList<MethodComparison> comparison)
    {
        if (!test.Dependent)
        {
            return new(Method.None, "The tests find no dependence.");
        }

        var fitted = Dependent(comparison);
        var conditional = fitted.Find(row => row.Method == Method.Regression.Name);
        var others = fitted.FindAll(row => row != conditional);

        // If the policies' expected counts are alike, conditional and exponential fit the book
        // equally well, yet give very different factors at any other expected count. So conditional
        // must win by a wide margin.
        if (
            conditional is not null
            && others.All(row => row.MeanDeviance > conditional.MeanDeviance + VeryStrongGap)
        )
        {
            return new(Method.Regression, "No other method follows the mean severity as well.");
        }

        var closest = others.Min(row => row.MeanDeviance)
            ?? throw ProblemException.Impossible(
                "no-estimate",
                "method",
                "The book shows dependence, but no method can fit it."
            );
        var best = others
            .Where(row => row.MeanDeviance <= closest + StrongGap)
            .MinBy(row => row.Bic)!;
        var lowest = fitted.MinBy(row => row.Bic)!;
        return new(
            Method.Find(best.Method),
            best == lowest ? "It has the lowest BIC of the dependent methods."
                : lowest == conditional
                    ? "Conditional has a lower BIC, but no clearly lower deviance."
                : $"The BIC of {lowest.Method} is lower, but it misses the mean severity."
        );
    }

    /// <summary>
    /// The name of a method that fits the mean severity far better than this one, or null.
    /// </summary>
    public static string? FarBetterThan(string method, IReadOnlyList<MethodComparison> comparison)
    {
        var own = comparison.First(row => row.Method == method).MeanDeviance;
        return Dependent(comparison)
            .Where(row => row.MeanDeviance + VeryStrongGap < own)
            .MinBy(row => (row.Method == Method.Regression.Name, row.MeanDeviance))
            ?.Method;
    }

    private static List<MethodComparison> Dependent(IReadOnlyList<MethodComparison> comparison) =>
        [.. comparison.Where(row => row.Method != Method.None.Name && row.MeanDeviance.HasValue)];
}
