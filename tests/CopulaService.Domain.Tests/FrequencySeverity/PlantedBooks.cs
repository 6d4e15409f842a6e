using CopulaService.Domain.FrequencySeverity;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace CopulaService.Domain.Tests.FrequencySeverity;

/// <summary>Books drawn from each method's definition with Math.NET alone, in two classes of risk.</summary>
internal sealed class PlantedBooks(double alpha, string severity, int seed)
{
    public const double Dispersion = 0.8;

    private readonly Random _random = new(seed);

    public static double[] Means { get; } = [0.4, 1.2];

    public ClaimCounts Counts => alpha == 0 ? new("poisson", null) : new("negative-binomial", alpha);

    /// <summary>Each class's policies: their counts and average severities.</summary>
    public (int Count, double Severity)[][] Draw(string method, double parameter, int policiesInClass) => Array.ConvertAll(Means, mean =>
    {
        var pmf = Generate.LinearRangeMap(
            0, 1, 80, n => alpha == 0 ? Poisson.PMF(mean, (int)n) : NegativeBinomial.PMF(1 / alpha, 1 / (1 + alpha * mean), (int)n));
        var claim = method == "sarmanov" ? Sarmanov(pmf, parameter) : () => Linked(method, parameter, pmf);
        var policies = Enumerable.Range(0, policiesInClass)
            .Select(_ => _random.NextDouble() < pmf[0] ? (Count: 0, Severity: 0.0) : claim()).ToArray();

        // A severity model estimates the mean given a claim, which a copula moves.
        var level = method is "gaussian" or "fgm" ? policies.Where(policy => policy.Count > 0).Average(policy => policy.Severity) : 1;
        return Array.ConvertAll(policies, policy => (policy.Count, 1000 * policy.Severity / level));
    });

    public static ClaimsBook Book((int Count, double Severity)[][] classes) => new(
        [.. classes.SelectMany(policies => policies.Select(policy => (double)policy.Count))],
        [.. classes.SelectMany(policies => policies.Select(policy => policy.Severity))],
        [.. classes.Zip(Means).SelectMany(risk => risk.First.Select(_ => risk.Second))],
        [.. classes.SelectMany(policies => policies.Select(_ => 1000.0))]);

    private static int CountAt(double[] pmf, double level)
    {
        var (n, rest) = (1, level * (1 - pmf[0]));
        while (n < pmf.Length - 1 && (rest -= pmf[n]) > 0)
        {
            n++;
        }

        return n;
    }

    private IContinuousDistribution Law(int n) => severity == "gamma"
        ? new Gamma(n / Dispersion, n / Dispersion, _random)
        : LogNormal.WithMeanVariance(1, Dispersion / n, _random);

    // U picks the count. The Gaussian draws V given U; FGM keeps an independent draw in proportion to its density.
    private (int Count, double Severity) Linked(string method, double parameter, double[] pmf)
    {
        while (true)
        {
            var u = _random.NextDouble();
            var n = CountAt(pmf, u);
            if (method == "gaussian")
            {
                var v = Normal.CDF(0, 1, Normal.Sample(_random, parameter * Normal.InvCDF(0, 1, u), Math.Sqrt(1 - parameter * parameter)));
                return (n, Law(n) is LogNormal law
                    ? law.InverseCumulativeDistribution(v)
                    : Brent.FindRoot(y => Gamma.CDF(n / Dispersion, n / Dispersion, y) - v, 0, 60));
            }

            var y = Law(n).Sample();
            if (method == "conditional")
            {
                return (n, y * Math.Exp(0.1 + parameter * n));
            }

            if (2 * _random.NextDouble() < 1 + parameter * (1 - 2 * u) * (1 - 2 * Law(n).CumulativeDistribution(y)))
            {
                return (n, y);
            }
        }
    }

    private Func<(int Count, double Severity)> Sarmanov(double[] pmf, double omega)
    {
        var moments = Enumerable.Range(1, pmf.Length - 1)
            .Select(n => (N: n, L: Expect(n, y => Math.Exp(-y)), B: Expect(n, y => (y - 1) * Math.Exp(-y)))).ToList();
        var centre = moments.Sum(m => pmf[m.N] * m.B * Math.Exp(-m.N)) / moments.Sum(m => pmf[m.N] * m.B);
        return () =>
        {
            while (true)
            {
                var n = CountAt(pmf, _random.NextDouble());
                var y = Law(n).Sample();
                if (2 * _random.NextDouble() < 1 + omega * (Math.Exp(-n) - centre) * (Math.Exp(-y) - moments[n - 1].L))
                {
                    return (n, y);
                }
            }
        };

        double Expect(int n, Func<double, double> f) =>
            Integrate.GaussLegendre(x => f(Math.Exp(x)) * Math.Exp(Law(n).DensityLn(Math.Exp(x)) + x), -12, 4, 512);
    }
}
