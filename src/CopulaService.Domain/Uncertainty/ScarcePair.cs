using CopulaService.Domain.Fitting;

namespace CopulaService.Domain.Uncertainty;

/// <summary>Two perils that claimed together too seldom to show how they depend.</summary>
/// <param name="Perils">The pair.</param>
/// <param name="JointClaims">The number of rows of the data in which both claimed.</param>
internal sealed record ScarcePair(IReadOnlyList<string> Perils, int JointClaims)
{
    public const int FewJointClaims = 10;

    private const int MostNamed = 3;

    /// <summary>The pairs with few joint claims, the scarcest first.</summary>
    public static List<ScarcePair> Among(IEnumerable<JointRate> rates) =>
        [
            .. rates
                .Where(rate => rate.Rows < FewJointClaims)
                .OrderBy(rate => rate.Rows)
                .Select(rate => new ScarcePair([rate.First, rate.Second], rate.Rows)),
        ];

    public static IEnumerable<Warning> Warnings(IReadOnlyList<ScarcePair> pairs) =>
        pairs.Count == 0
            ? []
            :
            [
                new(
                    "few-joint-claims",
                    "Few rows of the data have a claim on both perils of a pair: "
                        + string.Join(
                            "; ",
                            pairs
                                .Take(MostNamed)
                                .Select(pair =>
                                    $"{pair.JointClaims} for '{pair.Perils[0]}' and "
                                    + $"'{pair.Perils[1]}'"
                                )
                        )
                        + (
                            pairs.Count > MostNamed
                                ? $", among {pairs.Count} pairs with under {FewJointClaims}"
                                : ""
                        )
                        + ". Such a pair could depend more than the model, or any interval, shows."
                ),
            ];
}
