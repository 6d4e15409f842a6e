using System.Collections.Concurrent;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using MathNet.Numerics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>
/// The distribution gₙ of the average of n claims, divided by its mean. It has mean 1 and variance
/// d/n, where d is the dispersion.
/// </summary>
internal abstract class SeverityShape(string family, double dispersion)
{
    private static readonly Dictionary<string, Func<double, SeverityShape>> Families = new()
    {
        ["gamma"] = d => new GammaShape(d),
        ["lognormal"] = d => new LognormalShape(d),
    };

    private readonly ConcurrentDictionary<int, Distribution> _laws = [];

    public static Bounds Dispersions => new(0.01, 500);

    public string Family => family;

    public double Dispersion => dispersion;

    public static SeverityShape Of(string family, double dispersion) =>
        Families.TryGetValue(family, out var create)
            ? create(Dispersions.Require(dispersion, "dispersion"))
            : throw ProblemException.Impossible(
                "unknown-family",
                "family",
                $"'{family}' is not a severity here. Choose {string.Join(" or ", Families.Keys)}."
            );

    public Distribution Law(int count) =>
        _laws.GetOrAdd(count, n => Distribution.Create(family, Parameters(dispersion / n)));

    public abstract double LogDensity(int count, double y);

    /// <summary>Lₙ = E e^(−aY), and bₙ = E[Y e^(−aY)] − Lₙ.</summary>
    public abstract (double L, double B) Laplace(int count, double a);

    protected abstract Dictionary<string, double> Parameters(double variance);

    private sealed class GammaShape(double d) : SeverityShape("gamma", d)
    {
        public override double LogDensity(int count, double y) =>
            count / Dispersion is var k
                ? k * Math.Log(k * y) - k * y - Math.Log(y) - SpecialFunctions.GammaLn(k)
                : 0;

        public override (double L, double B) Laplace(int count, double a)
        {
            var l = Math.Exp(-count / Dispersion * Log1p(a * Dispersion / count));
            return (l, -l * a * Dispersion / (count + a * Dispersion));
        }

        protected override Dictionary<string, double> Parameters(double variance) =>
            new() { ["shape"] = 1 / variance, ["scale"] = variance };
    }

    private sealed class LognormalShape(double d) : SeverityShape("lognormal", d)
    {
        public override double LogDensity(int count, double y)
        {
            var (variance, logY) = (Log1p(Dispersion / count), Math.Log(y));
            return -Math.Pow(logY + variance / 2, 2) / (2 * variance)
                - 0.5 * Math.Log(variance)
                - StandardNormal.LogRootTwoPi
                - logY;
        }

        // The trapezoid rule in the normal score, which converges far faster here than
        // Gauss-Hermite.
        public override (double L, double B) Laplace(int count, double a)
        {
            const double step = 0.1;
            var variance = Log1p(Dispersion / count);
            Lanes l = default,
                b = default;
            for (var node = -96; node < 96; node += Width)
            {
                var z = (LaneIndices + node) * step;
                var y = Exp(Fma(z, Math.Sqrt(variance), -variance / 2), out var excess);
                var term = step * StandardNormal.Density(z) * Exp(-a * y);
                (l, b) = (l + term, Fma(term, excess, b));
            }

            return (l.Total(), b.Total());
        }

        protected override Dictionary<string, double> Parameters(double variance) =>
            new() { ["mu"] = -Log1p(variance) / 2, ["sigma"] = Math.Sqrt(Log1p(variance)) };
    }
}
