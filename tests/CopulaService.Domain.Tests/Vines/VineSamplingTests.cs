using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CopulaService.Domain.Tests.Vines;

public class VineSamplingTests
{
    // A Gaussian vine whose parameters are this matrix's partial correlations is the Gaussian
    // copula of the matrix.
    private static readonly Matrix<double> Sigma = Matrix<double>.Build.DenseOfRowArrays(
        [1, 0.6, -0.3, 0.2, 0.4],
        [0.6, 1, 0.1, 0.5, 0.2],
        [-0.3, 0.1, 1, 0.3, -0.4],
        [0.2, 0.5, 0.3, 1, 0.1],
        [0.4, 0.2, -0.4, 0.1, 1]
    );

    private static readonly Vine GaussianVine = VineOf(
        "abcde",
        [
            .. "ab bc bd de ac|b ad|b be|d cd|ab ae|bd ce|abd"
                .Split(' ')
                .Select(edge => Edge(edge, Copula("gaussian", Partial(edge)))),
        ]
    );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Any_peril_can_be_drawn_first(int lead)
    {
        var sampler = new VineSampler(new DrawPlan(GaussianVine, [lead]));
        Assert.Equal(lead, sampler.Plan.Stages[0].Peril);
        var scores = Enumerable.Range(0, 5).Select(_ => new List<double>()).ToArray();
        for (var block = 0; block < 128; block++)
        {
            sampler.FillInnovations(new SobolSequence(new RandomStream(1)), block);
            sampler.Draw();
            for (var peril = 0; peril < 5; peril++)
            {
                scores[peril]
                    .AddRange(
                        sampler
                            .Uniforms(peril)
                            .Scalars()
                            .ToArray()
                            .Select(u => Normal.InvCDF(0, 1, u.Value))
                    );
            }
        }

        Assert.InRange(
            (Correlation.PearsonMatrix([.. scores.Select(column => column.ToArray())]) - Sigma)
                .Enumerate()
                .Max(Math.Abs),
            0,
            0.002
        );
    }

    [Fact]
    public void The_likelihood_is_the_multivariate_normal_density()
    {
        const int rows = 200;
        var draws = Uniforms(GaussianVine, rows);
        var excessPrecision = Sigma.Inverse() - Matrix<double>.Build.DenseIdentity(5);
        var expected = Enumerable
            .Range(0, rows)
            .Sum(row =>
            {
                var z = Vector<double>.Build.Dense(5, peril =>
                    Normal.InvCDF(
                        0,
                        1,
                        draws[peril].Count(u => u <= draws[peril][row]) / (rows + 1.0)
                    )
                );
                return -0.5 * (Math.Log(Sigma.Determinant()) + z * excessPrecision * z);
            });
        var data = Observations.Rank(GaussianVine.Perils, draws, null, Work.Default);
        Near.Absolute(
            expected,
            new VineLikelihood(GaussianVine, data).Score(Work.Default).LogLikelihood,
            1e-9
        );
    }

    [Fact]
    public void Diagnostics_give_every_pair_its_tau_and_tails()
    {
        var dependence = VineDependence.Of(GaussianVine, Work.Default);
        foreach (var pair in Link.Among([0, 1, 2, 3, 4], default))
        {
            var rho = Sigma[pair.First, pair.Second];
            var tail =
                MathNet.Numerics.Integrate.GaussLegendre(
                    x =>
                        Normal.PDF(0, 1, x)
                        * Normal.CDF(rho * x, Math.Sqrt(1 - rho * rho), -2.326347874),
                    -9,
                    -2.326347874
                ) / 0.01;
            Near.Absolute(
                2 / Math.PI * Math.Asin(rho),
                dependence.KendallTau[pair.First][pair.Second],
                0.002,
                $"tau of {pair}"
            );
            Near.Absolute(
                tail,
                dependence.UpperTail[pair.Second][pair.First],
                0.002,
                $"upper tail of {pair}"
            );
            Near.Absolute(
                tail,
                dependence.LowerTail[pair.First][pair.Second],
                0.002,
                $"lower tail of {pair}"
            );
        }
    }

    [Fact]
    public void Diagnostics_follow_the_order_of_the_perils_and_tell_the_tails_apart()
    {
        var dependence = VineDependence.Of(
            VineOf("cab", Edge("ac", Copula("clayton", 2).Rotated(180))),
            Work.Default
        );
        Assert.Equal(
            [
                [1, 0.5, 0],
                [0.5, 1, 0],
                [0, 0, 1],
            ],
            dependence.KendallTau
        );
        Near.Absolute(100 / Math.Sqrt(19_999), dependence.UpperTail[0][1], 1e-12);
        Near.Absolute(100 / Math.Sqrt(2 / 0.9801 - 1) - 98, dependence.LowerTail[0][1], 1e-12);
        Assert.Equal(0.01, dependence.UpperTail[0][2]);
    }

    private static double Partial(string edge)
    {
        int[] perils = [.. edge.Where(char.IsLetter).Select(letter => letter - 'a')];
        var precision = Matrix<double>
            .Build.Dense(perils.Length, perils.Length, (i, j) => Sigma[perils[i], perils[j]])
            .Inverse();
        return -precision[0, 1] / Math.Sqrt(precision[0, 0] * precision[1, 1]);
    }
}
