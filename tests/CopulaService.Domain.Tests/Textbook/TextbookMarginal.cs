using CopulaService.Domain.Distributions;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Tests.Textbook;

/// <summary>
/// A peril's annual loss from textbook formulas. Only the claim probability and the severity's
/// parameters are read from the product's marginal.
/// </summary>
internal sealed class TextbookMarginal(Marginal marginal)
{
    private readonly SeverityTail _severity = TailOf(marginal.Severity);

    public double ClaimProbability { get; } = marginal.ClaimProbability;

    /// <summary>P(loss > amount).</summary>
    public double Survival(double amount) =>
        ClaimProbability * (amount > 0 ? _severity.Survival(amount) : 1);

    /// <summary>The quantile of the annual loss, which is 0 in a year with no claim.</summary>
    public double Loss(double rank) =>
        1 - rank < ClaimProbability
            ? _severity.Inverse(Math.Max(1 - rank, 1e-16) / ClaimProbability)
            : 0;

    /// <summary>
    /// E[min(max(loss − attachment, 0), width)], which is the integral of the survival function
    /// over the layer. The rule is the midpoint rule in ln(1 + x − attachment).
    /// </summary>
    public double LayerMean(double attachment, double width)
    {
        const int Steps = 100_000;
        var end = Math.Min(width, _severity.Inverse(1e-15) - attachment);
        var step = Math.Log(1 + Math.Max(end, 0)) / Steps;
        return Enumerable
            .Range(0, Steps)
            .Select(i => Math.Exp((i + 0.5) * step))
            .Sum(y => step * y * Survival(attachment + y - 1));
    }

    private static SeverityTail TailOf(Distribution severity)
    {
        if (severity.Values is { } values)
        {
            var weights = severity.Weights ?? [.. values.Select(_ => 1.0)];
            double[] above = [.. values.Select(value => Survival(value))];
            return new(Survival, s => values[Array.FindIndex(above, share => share <= s)]);

            double Survival(double x) =>
                values.Zip(weights, (value, weight) => value > x ? weight : 0).Sum()
                / weights.Sum();
        }

        if (severity.Family == "lognormal")
        {
            var (mu, sigma) = (severity.Parameters["mu"], severity.Parameters["sigma"]);
            return new(
                x => Normal.CDF(0, 1, (mu - Math.Log(x)) / sigma),
                s => Math.Exp(mu - sigma * Normal.InvCDF(0, 1, s))
            );
        }

        var (shape, scale) = (severity.Parameters["shape"], severity.Parameters["scale"]);
        return severity.Family switch
        {
            "weibull" => new(
                x => Math.Exp(-Math.Pow(x / scale, shape)),
                s => scale * Math.Pow(-Math.Log(s), 1 / shape)
            ),
            "pareto" => new(
                x => Math.Min(Math.Pow(scale / x, shape), 1),
                s => scale * Math.Pow(s, -1 / shape)
            ),
            "gamma" => new(
                x => SpecialFunctions.GammaUpperRegularized(shape, x / scale),
                s => scale * GammaInverse(shape, s)
            ),
            _ => throw new NotSupportedException(severity.Family),
        };
    }

    // Newton's method on the log of the survival function, which is concave in ln x. A step up is
    // capped so that the survival function cannot underflow.
    private static double GammaInverse(double shape, double survival)
    {
        var (logX, logGamma) = (Math.Log(shape), SpecialFunctions.GammaLn(shape));
        for (var round = 0; round < 100; round++)
        {
            var x = Math.Exp(logX);
            var above = SpecialFunctions.GammaUpperRegularized(shape, x);
            var step = Math.Log(above / survival) * above / Math.Exp(shape * logX - x - logGamma);
            logX += Math.Min(step, 1);

            // Math.NET takes an x below 1e-15 for 0, so the search stops at a negligible loss.
            if (Math.Abs(step) < 1e-3 || logX < -30)
            {
                return Math.Exp(logX);
            }
        }

        throw new ArithmeticException($"No quantile of gamma({shape}) at {survival}.");
    }

    private sealed record SeverityTail(Func<double, double> Survival, Func<double, double> Inverse);
}
