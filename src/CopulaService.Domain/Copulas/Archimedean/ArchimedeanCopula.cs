using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>C = ψ(Σφ(uᵢ)) in d dimensions, with density |ψ⁽ᵈ⁾(Σφ(uᵢ))|·Π|φ′(uᵢ)|.</summary>
internal sealed class ArchimedeanCopula(JointGenerator generator, PairKernel pair, int dimension)
    : JointCopula(dimension)
{
    // Entry k is the derivative of order k + 1.
    private Func<Lanes, Lanes, Lanes>[] Derivatives =>
        field ??= [.. Enumerable.Range(1, Dimension).Select(generator.LogDerivative)];

    // Without a frailty, drawing a row means solving an equation of d terms, which is far slower.
    public override double DrawSeconds =>
        base.DrawSeconds * (generator is FrailtyGenerator ? 1 : 40);

    public override PairKernel Margin(int first, int second) => pair;

    public override Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points) =>
        Exp(generator.Inverse(Sum(points).LogT));

    public override Lanes? LogDensity(ReadOnlySpan<ProbabilityLanes> points)
    {
        var (logT, logSlopes) = Sum(points);
        var logCdf = generator.Inverse(logT);
        return Where(
            logCdf > double.NegativeInfinity,
            Derivatives[^1](logT, logCdf) + logSlopes,
            Splat(double.NegativeInfinity)
        );
    }

    /// <summary>
    /// Draws Uᵢ = ψ(Eᵢ/Θ), where the Eᵢ are independent exponentials and Θ is the frailty. A
    /// generator with no frailty uses Uᵢ = ψ(R·Eᵢ/ΣE), with the radius R of McNeil and Nešlehová
    /// (2009).
    /// </summary>
    public override void Draw(RandomStream random, Span<ProbabilityLanes> points)
    {
        Span<Lanes> exponentials = stackalloc Lanes[Dimension];
        var total = Lanes.Zero;
        foreach (ref var exponential in exponentials)
        {
            total += exponential = random.NextExponential();
        }

        var logScale = generator is FrailtyGenerator frailty
            ? -frailty.DrawLogFrailty(random)
            : LogRadius(random.NextLanes()) - Log(total);
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = ProbabilityLanes.OfLog(generator.Inverse(Log(exponentials[i]) + logScale));
        }
    }

    private (Lanes LogT, Lanes LogSlopes) Sum(ReadOnlySpan<ProbabilityLanes> points)
    {
        var (logT, logSlopes) = (Splat(double.MinValue), Lanes.Zero);
        foreach (var u in points)
        {
            var at = generator.At(u.LogValue);
            (logT, logSlopes) = (LogSumExp(logT, at.LogValue), logSlopes + at.LogSlope);
        }

        return (logT, logSlopes);
    }

    // The radius is R = φ(x), where x solves K(x) = w. Kendall's function is
    // K(x) = Σ tᵏ|ψ⁽ᵏ⁾(t)|/k! over k < d, at t = φ(x). Near the generator's largest dimension, x is
    // often far below the smallest double, so the search runs on ln(−ln x).
    private Lanes LogRadius(ProbabilityLanes w)
    {
        var root = new BracketedNewton(Log(-w.LogValue), -60, 12);
        while (root.Continues)
        {
            var logX = -Exp(root.Estimate);
            var at = generator.At(logX);
            var (kendall, logPower) = (Exp(logX), Lanes.Zero);
            for (var order = 1; order < Dimension; order++)
            {
                logPower += at.LogValue - Math.Log(order);
                kendall += Exp(logPower + Derivatives[order - 1](at.LogValue, logX));
            }

            root.Step(
                w.Value - kendall,
                Exp(
                    logPower
                        + Derivatives[^1](at.LogValue, logX)
                        + at.LogSlope
                        + logX
                        + root.Estimate
                )
            );
        }

        return generator.At(-Exp(root.Estimate)).LogValue;
    }
}
