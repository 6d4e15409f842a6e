using System.Collections.Concurrent;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// The parts of f(n, y) = p(n)·gₙ(y)·[1 + ω·ψₙ·(e^(−ay) − Lₙ)] that do not depend on ω. ψₙ =
/// e^(−θn) − m, and the centre m is what leaves E[S | N > 0] unchanged: a severity model already
/// estimates that, and moving it would count the dependence twice.
/// </summary>
internal sealed class SarmanovTerms(Margins margins)
{
    private readonly ConcurrentDictionary<int, (double Decay, double L, double B)> _byCount = [];

    /// <summary>
    /// m = Σp(n)bₙe^(−θn)/Σp(n)bₙ, and Σn·p(n)ψₙbₙ/E[N], by which ω moves the premium.
    /// </summary>
    public (double Centre, double Effect) Of(double expectedCount)
    {
        double plain = 0,
            decayed = 0,
            counted = 0,
            countedDecayed = 0,
            mean = 0;
        var probabilities = margins.Counts.GivenAClaim(expectedCount);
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
    /// The ω for which no density is negative. The centre falls as the mean rises, so the extreme
    /// policies decide.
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
    /// ω from E[y | n] = 1 + ωx alone, with x = ψₙbₙ and the instrument z = n·xc − mean(n·xc), xc
    /// being x centred. It and its sandwich error do not lean on the severity's shape.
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
