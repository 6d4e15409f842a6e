using CopulaService.Domain.Copulas;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Tests.Textbook;

/// <summary>
/// The h-functions of the default families, written from their textbook formulas. Only the
/// family, parameters and rotation are read from the product's copula.
/// </summary>
/// <param name="Cdf">Takes v and u, and gives P(V ≤ v | U = u).</param>
/// <param name="Quantile">Takes w and u, and gives the v at which that probability is w.</param>
internal sealed record TextbookCopula(
    Func<double, double, double> Cdf,
    Func<double, double, double> Quantile
)
{
    /// <summary>The distribution of one of the copula's arguments, given the other.</summary>
    public static TextbookCopula Of(PairCopula copula, bool isFirst)
    {
        var plain = copula.Family switch
        {
            "gaussian" => Gaussian(copula.Values[0]),
            "student" => Student(copula.Values[0], copula.Values[1]),
            "clayton" => Clayton(copula.Values[0]),
            "gumbel" => Gumbel(copula.Values[0]),
            "frank" => Frank(copula.Values[0]),
            "joe" => Joe(copula.Values[0]),
            _ => throw new NotSupportedException(copula.Family),
        };

        // These families are symmetric in their arguments, so a rotation only reflects one or both.
        var (first, second) = (copula.Rotation is 90 or 180, copula.Rotation is 180 or 270);
        var (own, other) = isFirst ? (first, second) : (second, first);
        return new(
            (v, u) => Reflect(plain.Cdf(Reflect(v, own), Reflect(u, other)), own),
            (w, u) => Reflect(plain.Quantile(Reflect(w, own), Reflect(u, other)), own)
        );
    }

    // Staying clear of 0 and 1 keeps every logarithm and normal score finite.
    private static double Reflect(double u, bool reflects) =>
        Math.Clamp(reflects ? 1 - u : u, 1e-12, 1 - 1e-12);

    private static TextbookCopula Gaussian(double rho)
    {
        var deviation = Math.Sqrt(1 - rho * rho);
        return new(
            (v, u) => Normal.CDF(rho * Normal.InvCDF(0, 1, u), deviation, Normal.InvCDF(0, 1, v)),
            (w, u) => Normal.CDF(0, 1, Normal.InvCDF(rho * Normal.InvCDF(0, 1, u), deviation, w))
        );
    }

    // Given the score x, the other score is ρx plus a scaled t with one more degree of freedom.
    private static TextbookCopula Student(double rho, double df)
    {
        var (margin, rest) = (new StudentT(df), new StudentT(df + 1));
        return new(
            (v, u) =>
            {
                var x = margin.Quantile(u);
                return rest.Cdf((margin.Quantile(v) - rho * x) / Scale(x));
            },
            (w, u) =>
            {
                var x = margin.Quantile(u);
                return margin.Cdf(rho * x + Scale(x) * rest.Quantile(w));
            }
        );

        double Scale(double x) => Math.Sqrt((1 - rho * rho) * (df + x * x) / (df + 1));
    }

    private static TextbookCopula Clayton(double theta) =>
        new(
            (v, u) => Math.Pow(1 + Math.Pow(u, theta) * (Math.Pow(v, -theta) - 1), -1 - 1 / theta),
            (w, u) =>
                Math.Pow(
                    1 + (Math.Pow(w, -theta / (1 + theta)) - 1) / Math.Pow(u, theta),
                    -1 / theta
                )
        );

    private static TextbookCopula Frank(double theta) =>
        new(
            (v, u) =>
            {
                var (a, b) = (Math.Exp(-theta * u), Math.Exp(-theta * v) - 1);
                return a * b / (Math.Exp(-theta) - 1 + (a - 1) * b);
            },
            (w, u) =>
                -Math.Log(1 + w * (Math.Exp(-theta) - 1) / (w + (1 - w) * Math.Exp(-theta * u)))
                / theta
        );

    // With x = −ln u, y = −ln v and z = (x^θ + y^θ)^(1/θ), h = e^(x − z)·(x/z)^(θ − 1).
    private static TextbookCopula Gumbel(double theta) =>
        new(
            (v, u) =>
            {
                var x = -Math.Log(u);
                var z = Math.Pow(Math.Pow(x, theta) + Math.Pow(-Math.Log(v), theta), 1 / theta);
                return Math.Exp(x - z) * Math.Pow(x / z, theta - 1);
            },
            (w, u) =>
            {
                var (x, logW) = (-Math.Log(u), Math.Log(w));
                var root = Newton(x, z =>
                    (x - z + (theta - 1) * Math.Log(x / z) - logW) / (1 + (theta - 1) / z)
                );
                return Math.Exp(-Math.Pow(Math.Pow(root, theta) - Math.Pow(x, theta), 1 / theta));
            }
        );

    // With b = (1 − v)^θ and k = (1 − u)^−θ − 1, h = (1 − b)·(1 + kb)^(1/θ − 1).
    private static TextbookCopula Joe(double theta) =>
        new(
            (v, u) =>
            {
                var (b, k) = (Math.Pow(1 - v, theta), Math.Pow(1 - u, -theta) - 1);
                return (1 - b) * Math.Pow(1 + k * b, 1 / theta - 1);
            },
            (w, u) =>
            {
                var (k, power) = (Math.Pow(1 - u, -theta) - 1, 1 - 1 / theta);
                var root = Newton(0, b =>
                {
                    var term = w * Math.Pow(1 + k * b, power);
                    return (1 - b - term) / (1 + term * power * k / (1 + k * b));
                });
                return 1 - Math.Pow(root, 1 / theta);
            }
        );

    // Each caller starts below the root, on a curve whose tangents do not overshoot it. So the
    // steps are positive until the root is reached.
    private static double Newton(double x, Func<double, double> stepAt)
    {
        for (var round = 0; round < 100; round++)
        {
            var step = stepAt(x);
            x += step;
            if (step <= 1e-5 * Math.Abs(x))
            {
                return x;
            }
        }

        throw new ArithmeticException("Newton's method did not converge.");
    }

    /// <summary>
    /// Student's t for a whole number of degrees of freedom, which has a finite series.
    /// </summary>
    private sealed class StudentT(double df)
    {
        private readonly double _peak =
            double.IsInteger(df) && df > 1
                ? SpecialFunctions.Gamma((df + 1) / 2)
                    / SpecialFunctions.Gamma(df / 2)
                    / Math.Sqrt(df * Math.PI)
                : throw new NotSupportedException($"{df} degrees of freedom");

        // Abramowitz and Stegun 26.7.3 and 26.7.4, with tan θ = x/√df.
        public double Cdf(double x)
        {
            var (cosSquared, sin) = (df / (df + x * x), x / Math.Sqrt(df + x * x));
            var sum = 1.0;
            for (var k = df - 2; k > 1; k -= 2)
            {
                sum = 1 + sum * cosSquared * (k - 1) / k;
            }

            return (int)df % 2 == 0
                ? (1 + sin * sum) / 2
                : 0.5 + (Math.Asin(sin) + sin * Math.Sqrt(cosSquared) * sum) / Math.PI;
        }

        // Starts from the first two terms of the Cornish-Fisher expansion.
        public double Quantile(double u)
        {
            var upper = Math.Max(u, 1 - u);
            var z = Normal.InvCDF(0, 1, upper);
            var root = Newton(z + z * (z * z + 1) / (4 * df), x =>
                (upper - Cdf(x)) / (_peak * Math.Pow(1 + x * x / df, -(df + 1) / 2))
            );
            return Math.CopySign(root, u - 0.5);
        }
    }
}
