using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Tests.Copulas;

/// <summary>
/// What must hold of every family, at the parameters of its reference rows and in every rotation.
/// </summary>
public class FamilyPropertyTests
{
    public static TheoryData<string> Families => FamilyReferenceTests.Families;

    [Theory]
    [MemberData(nameof(Families))]
    public void Inverse_h_undoes_h_far_into_both_tails(string family)
    {
        var random = new RandomStream(1);
        foreach (var copula in Members(family, "extreme-copulas.csv"))
        {
            foreach (var kernel in new[] { copula.Kernel, copula.Kernel.Transposed })
            {
                for (var trial = 0; trial < 40; trial++)
                {
                    var (u, w) = (kernel.First(SpreadOut(random, 25)), SpreadOut(random, 25));
                    var v = kernel.InverseH1(u, w);

                    // A steep h magnifies the rounding of v itself, so w need only lie between the
                    // images of v's neighbours.
                    var (low, high) = (H(v.Folded - 1e-11 * v.Tail), H(v.Folded + 1e-11 * v.Tail));
                    Assert.True(
                        All(((w - low) > -1e-9 * w.Tail) & ((high - w) > -1e-9 * w.Tail)),
                        $"{copula}: {u.U.Folded} {w.Folded} {low.Folded}"
                    );

                    ProbabilityLanes H(Lanes folded) => kernel.H1(u, kernel.Second(new(folded)));
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Results_stay_probabilities_at_the_furthest_arguments(string family)
    {
        var random = new RandomStream(2);
        foreach (var copula in Members(family, "extreme-copulas.csv"))
        {
            var kernel = copula.Kernel;
            for (var trial = 0; trial < 60; trial++)
            {
                var w = SpreadOut(random, 260);
                var (u, v) = (kernel.First(SpreadOut(random, 260)), kernel.Second(w));
                foreach (
                    var result in new[]
                    {
                        kernel.H1(u, v),
                        kernel.H2(u, v),
                        kernel.InverseH1(u, w),
                        kernel.InverseH2(w, v),
                    }
                )
                {
                    Assert.True(
                        All((result.Tail > 0) & (result.Tail < 0.5000001)),
                        $"{copula}: {u.U.Folded} {w.Folded} gave {result.Folded}"
                    );
                }

                Assert.True(
                    All((kernel.LogDensity(u, v) < 700) & (kernel.Cdf(u, v) < 1.0000001)),
                    $"{copula}: {u.U.Folded} {w.Folded}"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void H_is_the_derivative_of_the_cdf_and_the_density_that_of_h(string family)
    {
        const double step = 1e-6;
        var random = new Random(3);
        foreach (var copula in Members(family))
        {
            for (var trial = 0; trial < 10; trial++)
            {
                var (u, v) = (0.02 + 0.96 * random.NextDouble(), 0.02 + 0.96 * random.NextDouble());
                var at = PairEvaluation.Of(
                    copula,
                    [
                        [u, v],
                        [u - step, v],
                        [u + step, v],
                        [u, v - step],
                        [u, v + step],
                    ]
                );
                Near.Absolute(
                    (at.Cdf[2] - at.Cdf[1])!.Value / (2 * step),
                    at.H1[0]!.Value,
                    1e-7,
                    $"h1 of {copula} at {u}, {v}"
                );
                Near.Absolute(
                    (at.Cdf[4] - at.Cdf[3])!.Value / (2 * step),
                    at.H2[0]!.Value,
                    1e-7,
                    $"h2 of {copula} at {u}, {v}"
                );
                Near.Absolute(
                    (at.H1[4] - at.H1[3])!.Value / (2 * step),
                    at.Density[0]!.Value,
                    1e-6 * (1 + at.Density[0]!.Value),
                    $"{copula}"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Samples_have_uniform_margins_and_the_right_tau_and_rho(string family)
    {
        const int count = 20_000;
        foreach (var copula in Members(family, "extreme-copulas.csv"))
        {
            var table = PairSampler.Draw(copula, count, seed: 4, Work.Default);
            var (first, second) = (table.Column(0), table.Column(1));
            AssertUniform(first, $"{copula}");
            AssertUniform(second, $"{copula}");
            Near.Absolute(
                copula.Kernel.KendallTau,
                Kendall.Tau(Codes.Of(first), Codes.Of(second)),
                3.5 / Math.Sqrt(count),
                $"tau of {copula}"
            );
            var rho = MathNet.Numerics.Statistics.Correlation.Pearson(first, second);
            Near.Absolute(rho, copula.Kernel.SpearmanRho, 4 / Math.Sqrt(count), $"rho of {copula}");
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_fit_is_at_least_as_likely_as_the_truth_and_close_to_it(string family)
    {
        const int count = 4000;
        var truths = Members(family)
            .Where(copula => copula.Rotation == 0 || !copula.Definition.IsClosedUnderRotation)
            .Where(IsSearched)
            .ToList();
        Assert.NotEmpty(truths);
        foreach (var truth in truths)
        {
            var table = PairSampler.Draw(truth, count, seed: 5, Work.Default);
            var weights = RowWeights.Equal(count);
            var columns = Enumerable
                .Range(0, 2)
                .Select(table.Column)
                .Select(u => IntervalColumn.Rank(Codes.Of(u), weights.Values))
                .ToArray();
            var sample = new PairSample(columns[0], columns[1], weights);
            var tau = new NormalScores(columns[0], weights).With(new(columns[1], weights)).RoughTau;
            var fit = PairFit.ByLikelihood(
                sample,
                new(truth.Definition, truth.Rotation),
                tau,
                new(1)
            );
            Assert.True(
                fit.LogLikelihood >= PairLikelihood.Of(truth, sample),
                $"{fit} is less likely than {truth}"
            );
            Near.Absolute(
                truth.Kernel.KendallTau,
                fit.Copula.Kernel.KendallTau,
                0.04,
                $"tau of {fit} for {truth}"
            );
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_point_gives_the_same_bits_whatever_its_neighbours(string family)
    {
        var random = new Random(6);
        foreach (var copula in Members(family))
        {
            double[][] points =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(i =>
                        new[] { Math.Pow(random.NextDouble(), i + 1), random.NextDouble() }
                    ),
            ];
            var together = PairEvaluation.Of(copula, points);
            for (var i = 0; i < points.Length; i++)
            {
                var alone = PairEvaluation.Of(copula, [points[i]]);
                Assert.Equal(
                    (together.Cdf[i], together.H1[i], together.H1Inverse[i]),
                    (alone.Cdf[0], alone.H1[0], alone.H1Inverse[0])
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_parameter_out_of_range_is_refused_by_name(string family)
    {
        var valid = Members(family).First();
        foreach (var parameter in valid.Definition.Parameters)
        {
            foreach (
                var value in new[]
                {
                    parameter.Bounds.Lower - 1e-6,
                    parameter.Bounds.Upper + 1e-6,
                    double.NaN,
                }
            )
            {
                var parameters = new Dictionary<string, double>(valid.Parameters)
                {
                    [parameter.Name] = value,
                };
                AssertProblem("out-of-range", $"parameters.{parameter.Name}", () =>
                    _ = new PairCopula(family, parameters)
                );
            }
        }
    }

    /// <summary>
    /// Kolmogorov's statistic, against the value that it exceeds once in 100,000 samples.
    /// </summary>
    internal static void AssertUniform(double[] values, string what)
    {
        Assert.True(values.Min() > 0 && values.Max() < 1, $"{what} left the open unit interval");
        var distance = RadixSort
            .Sorted(values)
            .Select((u, i) => Math.Abs(u - (i + 0.5) / values.Length))
            .Max();
        Assert.True(
            distance * Math.Sqrt(values.Length) < 2.47,
            $"{what} has a margin {distance} from uniform"
        );
    }

    private static IEnumerable<PairCopula> Members(string family, params string[] moreFiles) =>
        FamilyReferenceTests
            .RowsOf(family, ["pair-copulas.csv", "more-copulas.csv", .. moreFiles])
            .Concat(
                FamilyReferenceTests
                    .RowsOf(family, "extreme-value-copulas.csv")
                    .Where(entry => moreFiles.Length > 0 || entry.Row.Has("ordinary"))
            )
            .SelectMany(entry =>
                RotatedKernel.Rotations.Select(rotation => entry.Copula.Rotated(rotation))
            )
            .DistinctBy(copula => (copula.Rotation, string.Join(' ', copula.Values)));

    private static bool IsSearched(PairCopula copula) =>
        copula
            .Definition.SearchAxes.Zip(copula.Values)
            .All(entry => entry.Second >= entry.First.Lower && entry.Second <= entry.First.Upper);

    // Mostly moderate values, some as far out as the given logit.
    private static ProbabilityLanes SpreadOut(RandomStream random, double reach)
    {
        var x = 2 * random.NextLanes().Value - 1;
        return ProbabilityLanes.OfLogit(reach * x * x * x);
    }
}
