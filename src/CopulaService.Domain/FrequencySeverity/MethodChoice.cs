namespace CopulaService.Domain.FrequencySeverity;

/// <summary>The method that <c>auto</c> takes, and a sentence that says why.</summary>
internal sealed record MethodChoice(Method Method, string Reason)
{
    // Gaps in deviance that are strong and very strong evidence, as the same gaps in BIC are.
    private const double StrongGap = 6;
    private const double VeryStrongGap = 10;

    /// <summary>
    /// Independence unless a test rejects it, and then the lowest BIC among the methods that follow
    /// the mean severity. A factor rests on that mean alone, while BIC also rewards a copula for
    /// bending a severity of the wrong shape towards the data, at the mean's expense.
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

        // Where expected counts are alike, conditional ties with exponential on the book but is far
        // from it at any other count. So a narrow win is not enough.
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
    /// The method that follows the mean severity far better than this one, if any.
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
