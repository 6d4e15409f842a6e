namespace CopulaService.Domain.Fitting;

/// <summary>Amounts that were not observed, which a column of losses holds as NaN.</summary>
internal static class Unobserved
{
    /// <summary>The amounts that were observed, and the same rows of another column.</summary>
    public static (double[] Amounts, double[]? Companion) Without(
        double[] amounts,
        double[]? companion
    ) =>
        amounts.Contains(double.NaN)
            ? (
                Array.FindAll(amounts, amount => !double.IsNaN(amount)),
                companion?.Where((_, row) => !double.IsNaN(amounts[row])).ToArray()
            )
            : (amounts, companion);

    /// <param name="pairs">The pairs of perils that no row observed together.</param>
    public static IEnumerable<Warning> PairWarnings(
        IReadOnlyList<(string First, string Second)> pairs
    ) =>
        pairs.Count == 0
            ? []
            :
            [
                new(
                    "never-observed-together",
                    $"No row has amounts for both '{pairs[0].First}' and '{pairs[0].Second}'"
                        + (pairs.Count > 1 ? $", one of {pairs.Count} such pairs" : "")
                        + ". The model gives them only the dependence that other perils imply."
                ),
            ];
}
