using CopulaService.Domain.FrequencySeverity.Methods;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>Whether a policy's average severity depends on its number of claims.</summary>
/// <param name="Kendall">Tau-b of count against average severity, with a permutation p-value. It does not decide.</param>
/// <param name="Spearman">The same for Spearman's rho.</param>
/// <param name="MeanSeverity">The z-test of whether mean severity changes with the count. It decides.</param>
/// <param name="Dependent">Whether meanSeverity rejects independence at 5%.</param>
/// <param name="Seed">The seed of the permutations.</param>
/// <param name="Warnings">What to know before relying on it.</param>
internal sealed record DependenceTest(
    TestResult Kendall, TestResult Spearman, TestResult MeanSeverity, bool Dependent, long Seed, IReadOnlyList<Warning> Warnings)
{
    public const int DefaultPermutations = 1000;

    private static readonly Warning RankCaveat = new(
        "rank-tests-mislead",
        "Averaging skewed claims raises their median, so the rank tests usually reject even under independence. Decide by meanSeverity.");

    public static DependenceTest Of(ClaimsBook book, Margins margins, int permutations, long seed, Work work)
    {
        var (kendall, spearman) = RankTests.Of(
            Codes.Of([.. book.Claims.Select(row => row.Severity)]),
            Codes.Of([.. book.Claims.Select(row => (double)row.Count)]), permutations, seed, work);
        List<Warning> warnings = [RankCaveat, .. book.Warnings(margins.Counts)];
        var (omega, error) = new SarmanovTerms(margins).MeanEquation(book.Claims);
        if (!book.CountsVary || !double.IsFinite(omega / error))
        {
            warnings.Add(
                new("no-test", "The claim counts do not differ, or are too large for the count kernel, so nothing can be tested."));
            return new(kendall, spearman, new(null, null), false, seed, warnings);
        }

        var pValue = 2 * StandardNormal.Survival(Math.Abs(omega / error));
        return new(kendall, spearman, new(omega / error, pValue), pValue < 0.05, seed, warnings);
    }
}
