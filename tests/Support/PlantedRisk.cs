using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace CopulaService.Tests;

/// <summary>A known law of claim counts and average severities.</summary>
/// <param name="Method">The frequency-severity method whose definition it follows.</param>
/// <param name="Parameter">That method's omega, rho, theta or gamma.</param>
/// <param name="Alpha">The negative binomial's dispersion, or 0 for Poisson counts.</param>
/// <param name="Severity">
/// gamma or lognormal; or lognormal-claims, for the average of n lognormal claims, which is
/// neither. The last is only for the methods exponential and conditional.
/// </param>
/// <param name="Dispersion">One claim's variance over its squared mean.</param>
internal sealed record PlantedLaw(
    string Method,
    double Parameter,
    double Alpha,
    string Severity,
    double Dispersion = 0.8
);

/// <summary>
/// The policies with one expected count under a planted law: draws of them, and their true factor.
/// It follows the definitions with Math.NET alone, by plain sums and quadrature, and shares no code
/// with the product.
/// </summary>
internal sealed class PlantedRisk
{
    public const double ConditionalIntercept = 0.1;

    private readonly PlantedLaw _law;
    private readonly double _claimProbability;

    // P(N ≤ n | N > 0) at index n, and Sarmanov's Lₙ at index n − 1.
    private readonly double[] _cdf;
    private readonly double[] _laplace = [];
    private readonly double _centre;
    private readonly double _level;

    public PlantedRisk(PlantedLaw law, double mean)
    {
        _law = law;
        var pmf = Generate.LinearRangeMap(0, 1, 2000, n =>
            Math.Exp(
                law.Alpha == 0
                    ? Poisson.PMFLn(mean, (int)n)
                    : NegativeBinomial.PMFLn(1 / law.Alpha, 1 / (1 + law.Alpha * mean), (int)n)
            )
        );
        _claimProbability = 1 - pmf[0];
        int[] counts = [.. Enumerable.Range(1, Array.FindLastIndex(pmf, p => p > 1e-14))];
        _cdf = [0, .. counts.Select(n => Math.Min(pmf[1..(n + 1)].Sum() / _claimProbability, 1))];
        if (law.Method == "sarmanov")
        {
            _laplace = Array.ConvertAll(counts, n => Expect(n, y => Math.Exp(-y)));
            var weights = Array.ConvertAll(counts, n =>
                pmf[n] * Expect(n, y => (y - 1) * Math.Exp(-y))
            );
            _centre = counts.Sum(n => weights[n - 1] * Math.Exp(-n)) / weights.Sum();
        }

        // A severity model predicts the mean given a claim, so every law but one is scaled to it.
        var shares = Array.ConvertAll(counts, n => pmf[n] * UnscaledMean(n));
        _level =
            law.Method == "conditional"
                ? Math.Exp(-ConditionalIntercept)
                : shares.Sum() / _claimProbability;
        Factor = counts.Sum(n => n * shares[n - 1]) / (_level * mean);
    }

    /// <summary>E[N·S] over the expected count times the expected severity.</summary>
    public double Factor { get; }

    /// <summary>A policy's count, and its average severity over the expected one.</summary>
    public (int Count, double Ratio) Draw(Random random)
    {
        if (random.NextDouble() >= _claimProbability)
        {
            return (0, 0);
        }

        var u = random.NextDouble();
        var n = Math.Min(_cdf.Count(below => below <= u), _cdf.Length - 1);
        return (n, DrawUnscaled(n, u, random) / _level);
    }

    private static double Score(double level) => Normal.InvCDF(0, 1, Math.Clamp(level, 0, 1));

    private double DrawUnscaled(int n, double u, Random random)
    {
        var shape = Shape(n, random);
        if (_law.Method is "exponential" or "conditional")
        {
            var y =
                _law.Severity == "lognormal-claims"
                    ? Shape(1, random).Samples().Take(n).Average()
                    : shape.Sample();
            return y * Math.Exp(_law.Parameter * n);
        }

        if (_law.Method == "gaussian")
        {
            var rho = _law.Parameter;
            var v = Normal.CDF(
                0,
                1,
                Normal.Sample(random, rho * Score(u), Math.Sqrt(1 - rho * rho))
            );
            return shape is LogNormal lognormal
                ? lognormal.InverseCumulativeDistribution(v)
                : Math.Exp(
                    Brent.FindRoot(x => shape.CumulativeDistribution(Math.Exp(x)) - v, -60, 5)
                );
        }

        // Sarmanov and FGM keep an independent draw in proportion to its weight.
        return shape
            .Samples()
            .First(y =>
                Weight(n, y) is >= 0 and <= 4 and var weight
                    ? 4 * random.NextDouble() < weight
                    : throw new InvalidOperationException($"{_law} is beyond its bounds.")
            );
    }

    private double UnscaledMean(int n) =>
        _law.Method is "exponential" or "conditional"
            ? Math.Exp(_law.Parameter * n)
            : Expect(n, y => y * Weight(n, y));

    // The density of y given n, over its density under independence.
    private double Weight(int n, double y)
    {
        var (parameter, lower, upper) = (_law.Parameter, _cdf[n - 1], _cdf[n]);
        if (_law.Method == "sarmanov")
        {
            return 1 + parameter * (Math.Exp(-n) - _centre) * (Math.Exp(-y) - _laplace[n - 1]);
        }

        var v = Math.Clamp(Shape(n).CumulativeDistribution(y), 1e-16, 1 - 1e-16);
        return _law.Method == "fgm" ? 1 + parameter * (1 - lower - upper) * (1 - 2 * v)
            : upper > lower ? (Below(upper) - Below(lower)) / (upper - lower)
            : 0;

        double Below(double u) =>
            Normal.CDF(parameter * Score(v), Math.Sqrt(1 - parameter * parameter), Score(u));
    }

    // The law of the average of n claims under independence: mean 1, and variance d/n.
    private IContinuousDistribution Shape(int n, Random? random = null) =>
        _law.Severity == "gamma"
            ? new Gamma(n / _law.Dispersion, n / _law.Dispersion, random)
            : LogNormal.WithMeanVariance(1, _law.Dispersion / n, random);

    // In x = ln y, where both shapes are smooth.
    private double Expect(int n, Func<double, double> function) =>
        Integrate.GaussLegendre(
            x => function(Math.Exp(x)) * Math.Exp(Shape(n).DensityLn(Math.Exp(x)) + x),
            -24,
            7,
            1024
        );
}
