using System.Collections.Concurrent;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// The parts of Sarmanov's density that do not depend on ω. For n claims and a severity y relative
/// to its mean, the density is f(n, y) = p(n)·gₙ(y)·[1 + ω·ψₙ·(e^(−ay) − Lₙ)]. Here p is the
/// count's distribution, and <see cref="SeverityShape"/> defines gₙ, Lₙ and bₙ.
///
/// The count's kernel is ψₙ = e^(−θn) − m. The centre m is chosen to leave E[S | N > 0] unchanged.
/// The user's severity model already estimates that mean, so moving it would count the dependence
/// twice.
/// </summary>
internal sealed class SarmanovTerms(Margins margins)
{
    private readonly ConcurrentDictionary<int, (double Decay, double L, double B)> _byCount = [];

    /// <summary>
    /// The centre is m = Σp(n)bₙe^(−θn)/Σp(n)bₙ. The effect is Σn·p(n)ψₙbₙ/E[N], and the premium is
    /// multiplied by 1 + ω × effect.
    /// </summary>
    public (double Centre, double Effect) Of(double expectedCount)
    {
        double plain = 0,
            decayed = 0,
            counted = 0,
            countedDecayed = 0,
            mean = 0;
        var probabilities = margins.Counts.ZeroTruncated(expectedCount);
        for (var n = 1; n <= probabilities.Length; n++)
        {
            var (decay, _, b) = At(n);
            var term = probabilities[n - 1] * b;
            (plain, decayed, mean) = (
                plain + term,
                decayed + term * decay,
                mean + n * probabilities[n - 1]
            );
            (counted, countedDecayed) = (counted + n * term, countedDecayed + n * term * decay);
        }

        return (decayed / plain, (countedDecayed - decayed / plain * counted) / mean);
    }

    /// <summary>ψₙbₙ: E[y | N = n] is 1 + ω times this.</summary>
    public double Shift(double expectedCount, int count) =>
        (At(count).Decay - Of(expectedCount).Centre) * At(count).B;

    /// <summary>ψₙ(e^(−ay) − Lₙ).</summary>
    public double Product(ClaimRow row) =>
        (At(row.Count).Decay - Of(row.ExpectedCount).Centre)
        * (Math.Exp(-margins.Kernel.Severity * row.Ratio / margins.Rebase) - At(row.Count).L);

    /// <summary>
    /// The range of ω in which no policy's density is negative. The centre falls as the expected
    /// count rises, so only the smallest and the largest expected counts need checking.
    /// </summary>
    public Bounds Admissible(double smallestMean, double largestMean)
    {
        var kernels = Enumerable
            .Range(1, (int)(40 / margins.Kernel.Count) + 50)
            .Select(n => (At(n).Decay, At(n).L))
            .Append((Decay: 0, L: Math.Exp(-margins.Kernel.Severity)));
        var corners = new[] { smallestMean, largestMean }
            .Select(mean => Of(mean).Centre)
            .SelectMany(centre =>
                kernels.SelectMany(k =>
                    new[] { (k.Decay - centre) * (1 - k.L), (centre - k.Decay) * k.L }
                )
            )
            .ToList();
        return new(-1 / corners.Max(), -1 / corners.Min());
    }

    /// <summary>
    /// Estimates ω from the mean alone: E[y | n] = 1 + ωx, where x = ψₙbₙ. With xc = x − mean(x),
    /// the instrumental variable is z = n·xc − mean(n·xc). Neither the estimate nor its sandwich
    /// (robust) standard error relies on the severity's shape being right.
    /// </summary>
    public Estimate MeanEquation(IReadOnlyList<ClaimRow> rows)
    {
        var x = rows.Select(row => Shift(row.ExpectedCount, row.Count)).ToList();
        var meanX = x.Average();
        var weighted = rows.Select((row, i) => row.Count * (x[i] - meanX)).ToList();
        var meanWeighted = weighted.Average();
        var terms = rows.Select(
                (row, i) =>
                    (
                        Z: weighted[i] - meanWeighted,
                        Xc: x[i] - meanX,
                        Excess: row.Ratio / margins.Rebase - 1
                    )
            )
            .ToList();
        var slope = terms.Sum(t => t.Z * t.Xc);
        var omega = terms.Sum(t => t.Z * t.Excess) / slope;
        return new(
            omega,
            Math.Sqrt(terms.Sum(t => Math.Pow(t.Z * (t.Excess - omega * t.Xc), 2)))
                / Math.Abs(slope)
        );
    }

    private (double Decay, double L, double B) At(int count) =>
        _byCount.GetOrAdd(
            count,
            static (n, of) =>
                of.Severity.Laplace(n, of.Kernel.Severity) is var (l, b)
                    ? (Math.Exp(-of.Kernel.Count * n), l, b)
                    : default,
            margins
        );
}
