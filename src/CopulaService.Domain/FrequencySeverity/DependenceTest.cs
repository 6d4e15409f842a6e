using CopulaService.Domain.FrequencySeverity.Methods;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>Whether a policy's average severity depends on its number of claims.</summary>
/// <param name="Kendall">
/// Tau-b of count against average severity, with a permutation p-value. It does not decide.
/// </param>
/// <param name="Spearman">The same for Spearman's rho.</param>
/// <param name="MeanSeverity">
/// The z-test of whether mean severity changes over the first few claims. It is empty if almost
/// every policy has more.
/// </param>
/// <param name="Dependent">
/// Whether meanSeverity rejects independence at 5%, or severityTrend at 1% (5% if it is alone).
/// </param>
/// <param name="Seed">The seed of the permutations.</param>
/// <param name="Warnings">What to know before relying on it.</param>
/// <param name="SeverityTrend">
/// The z-test of whether mean severity changes by a fixed share with each claim, which keeps its
/// power at high counts. Versions fitted by release 1.0.0 have none.
/// </param>
internal sealed record DependenceTest(
    TestResult Kendall,
    TestResult Spearman,
    TestResult MeanSeverity,
    bool Dependent,
    long Seed,
    IReadOnlyList<Warning> Warnings,
    TestResult? SeverityTrend = null
)
{
    public const int DefaultPermutations = 1000;

    private static readonly Warning RankCaveat = new(
        "rank-tests-mislead",
        "Averaging skewed claims raises their median, so the rank tests usually reject even under "
            + "independence. Decide by meanSeverity and severityTrend, as dependent does."
    );

    public static DependenceTest Of(
        ClaimsBook book,
        Margins margins,
        int permutations,
        long seed,
        Work work
    )
    {
        var (kendall, spearman) = RankTests.Of(
            Codes.Of([.. book.Claims.Select(row => row.Severity)]),
            Codes.Of([.. book.Claims.Select(row => (double)row.Count)]),
            permutations,
            seed,
            work
        );
        var (omega, error) = new SarmanovTerms(margins).MeanEquation(book.Claims);
        var meanSeverity = ZTest(
            omega / error,
            book.CountsVary && KernelReaches(book, margins.Kernel)
        );
        var trend = ZTest(Exponential.TrendStatistic(margins.Counts, book.Claims), book.CountsVary);
        List<Warning> warnings = [RankCaveat, .. book.Warnings(margins.Counts)];
        if (meanSeverity.PValue is null)
        {
            warnings.Add(
                trend.PValue is null
                    ? new("no-test", "The claim counts do not differ, so nothing can be tested.")
                    : new(
                        "counts-beyond-kernel",
                        "The counts are too large for the count kernel, so severityTrend decides "
                            + "alone."
                    )
            );
        }

        // The trend test has the stricter level, so that it adds few false alarms to those of the
        // meanSeverity test.
        var dependent =
            meanSeverity.PValue < 0.05
            || trend.PValue < (meanSeverity.PValue is null ? 0.05 : 0.01);
        return new(kendall, spearman, meanSeverity, dependent, seed, warnings, trend);
    }

    // The kernel e^(−θn) puts nearly all its weight on the lowest counts. If only a handful of
    // policies have such counts, the test rests on them alone, and rejects far more often than its
    // significance level says.
    private static bool KernelReaches(ClaimsBook book, SarmanovKernel kernel) =>
        book.Claims.Count(row => kernel.Count * (row.Count - 1) <= 1)
        >= Math.Min(100, book.Claims.Length / 10.0);

    private static TestResult ZTest(double z, bool applies) =>
        applies && double.IsFinite(z)
            ? new(z, 2 * StandardNormal.Survival(Math.Abs(z)))
            : new(null, null);
}
