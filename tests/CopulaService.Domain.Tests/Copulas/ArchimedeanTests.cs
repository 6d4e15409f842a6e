using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Archimedean;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Copulas;

public class ArchimedeanTests
{
    // Frank's tau is from the Debye function and Joe's from the digamma function, in mpmath.
    [Theory]
    [InlineData("clayton", 0.2, 1 / 11.0)]
    [InlineData("clayton", 8, 0.8)]
    [InlineData("gumbel", 1.1, 1 / 11.0)]
    [InlineData("gumbel", 5, 0.8)]
    [InlineData("frank", -18, -0.79808560219109394)]
    [InlineData("frank", 0.9, 0.099200985313183488)]
    [InlineData("frank", 40, 0.90411233516712057)]
    [InlineData("joe", 8, 0.78325404384175582)]
    public void The_engine_alone_reproduces_a_family_s_closed_forms(
        string family,
        double theta,
        double tau
    )
    {
        var closed = (ArchimedeanKernel)CopulaCatalogue.Find(family, "family").Bind([theta]);
        var engine = new ArchimedeanKernel(closed.Generator);
        var random = new RandomStream(1);
        var (u, v) = (random.NextLanes(), random.NextLanes());
        foreach (var (expected, actual) in Functions(closed).Zip(Functions(engine)))
        {
            Assert.True(All(Abs(expected - actual) < 1e-10), $"{expected} against {actual}");
        }

        var upperTail = family is "gumbel" or "joe" ? 2 - Math.Pow(2, 1 / theta) : 0;
        foreach (var kernel in new[] { closed, engine })
        {
            Near.Absolute(tau, kernel.KendallTau, 1e-10);
            Near.Absolute(upperTail, kernel.UpperTail, 1e-10);
        }

        Lanes[] Functions(PairKernel k) =>
            [
                k.Cdf(k.Prepare(u), k.Prepare(v)),
                k.LogDensity(k.Prepare(u), k.Prepare(v)),
                k.H1(k.Prepare(u), k.Prepare(v)).Value,
            ];
    }

    [Fact]
    public void The_engine_finds_the_published_tails()
    {
        AssertTails(Copula("bb1", 0.5, 1.5), Math.Pow(2, -1 / 0.75), 2 - Math.Pow(2, 1 / 1.5));
        AssertTails(Copula("bb6", 2, 1.5), 0, 2 - Math.Pow(2, 1 / 3.0));
        AssertTails(Copula("bb7", 2, 0.8), Math.Pow(2, -1 / 0.8), 2 - Math.Sqrt(2));
        AssertTails(Copula("bb8", 5, 0.9), 0, 0);

        static void AssertTails(PairCopula copula, double lower, double upper)
        {
            Near.Absolute(lower, copula.Kernel.LowerTail, 1e-9, $"lower tail of {copula}");
            Near.Absolute(upper, copula.Kernel.UpperTail, 1e-9, $"upper tail of {copula}");
        }
    }

    [Theory]
    [InlineData("clayton", 2)]
    [InlineData("gumbel", 1.7)]
    [InlineData("frank", 5)]
    [InlineData("joe", 2.5)]
    [InlineData("power-divergence", -0.8)]
    [InlineData("power-divergence", -1)]
    [InlineData("power-divergence", -3)]
    public void A_density_in_four_dimensions_is_the_mixed_difference_of_the_cdf(
        string family,
        double parameter
    )
    {
        const double step = 3e-3;
        double[] point = [0.45, 0.6, 0.5, 0.7];
        var copula = Join(family, parameter, 4);
        var mass = Enumerable
            .Range(0, 16)
            .Sum(corner =>
                (int.PopCount(corner) % 2 == 0 ? 1 : -1)
                * copula
                    .Cdf(
                        Lanes(
                            point.Select(
                                (u, axis) => u + ((corner >> axis & 1) == 0 ? step : -step)
                            )
                        )
                    )!
                    .Value.First()
            );
        Near.Relative(
            mass / Math.Pow(2 * step, 4),
            Math.Exp(copula.LogDensity(Lanes(point))!.Value.First()),
            1e-3
        );

        static ProbabilityLanes[] Lanes(IEnumerable<double> point) =>
            [.. point.Select(u => (ProbabilityLanes)Probability.Of(u))];
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(3)]
    public void Power_divergence_puts_its_singular_mass_on_the_zero_curve(double lambda)
    {
        var table = PairSampler.Draw(
            Copula("power-divergence", lambda),
            100_000,
            seed: 1,
            Work.Default
        );
        double[] slack =
        [
            .. table.Column(0).Zip(table.Column(1), (u, v) => 1 / (lambda + 1) - Phi(u) - Phi(v)),
        ];
        Near.Absolute(lambda / (lambda + 1), slack.Count(gap => gap < 1e-12) / 1e5, 0.005);
        Assert.InRange(slack.Min(), -1e-12, 0);

        double Phi(double x) =>
            (Math.Pow(x, lambda + 1) - x + lambda * (1 - x)) / (lambda * (lambda + 1));
    }

    [Theory]
    [InlineData("power-divergence", -0.4, 3, "2 dimensions only")]
    [InlineData("power-divergence", -0.5, 4, "2 to 3 dimensions")]
    [InlineData("power-divergence", -0.75, 6, "2 to 5 dimensions")]
    [InlineData("frank", -1, 3, "2 dimensions only")]
    public void A_dimension_that_the_parameter_does_not_allow_is_refused_with_the_range(
        string family,
        double parameter,
        int dimension,
        string range
    ) =>
        Assert.Contains(
            range,
            Assert.Throws<ProblemException>(() => Join(family, parameter, dimension)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Spearman_rho_is_right_with_a_singular_part_and_for_Plackett()
    {
        // At λ = 1 the cdf is max(1 − √((1 − u)² + (1 − v)²), 0), a cone whose volume is π/12.
        Near.Absolute(Math.PI - 3, Copula("power-divergence", 1).Kernel.SpearmanRho, 1e-9);
        Near.Absolute(
            21.0 / 19 - 40 * Math.Log(20) / 361,
            Copula("plackett", 20).Kernel.SpearmanRho,
            1e-9
        );
    }

    [Fact]
    public void Power_divergence_is_fitted_as_a_vine_edge_only_where_no_row_is_in_its_zero_set()
    {
        var truth = VineOf(
            "abc",
            Edge("ab", Copula("power-divergence", -0.7)),
            Edge("bc", Copula("power-divergence", -2))
        );
        var data = Observations.Rank(truth.Perils, Uniforms(truth, 5000), null, Work.Default);
        var fit = new VineFitter(
            data,
            new(new(["independence", "gumbel", "power-divergence"])),
            Work.Default
        ).Fit();
        Assert.Equal(
            ["power-divergence", "power-divergence", "independence"],
            fit.Vine.Edges.Select(edge => edge.Copula.Family)
        );
        Near.Absolute(-0.7, fit.Vine.Edges[0].Copula.Values[0], 0.05);
        Near.Absolute(-2, fit.Vine.Edges[1].Copula.Values[0], 0.15);
    }

    private static JointCopula Join(string family, double parameter, int dimension) =>
        CopulaCatalogue.Find(family, "family").Join([parameter], dimension);
}
