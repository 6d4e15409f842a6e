using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// An extreme-value copula C = e^−ℓ(x, y), where x = −ln u, y = −ln v and ℓ is the stable tail
/// dependence function. A family supplies only the slopes p = ∂ℓ/∂x and q = ∂ℓ/∂y. Because ℓ is
/// homogeneous, ℓ = xp + yq and the slopes depend only on z = ln(y/x). In a
/// <see cref="Coordinate"/>, the score is x and the companion is ln x.
/// </summary>
internal abstract class ExtremeValueKernel : PairKernel
{
    private double? _upperTail;

    /// <summary>∫ 1 − pq/ℓ² along x + y = 1.</summary>
    public override double KendallTau =>
        AlongSimplex((at, gap) => -Expm1(at.LogFirst + at.LogSecond - 2 * Log1p(-gap)));

    /// <summary>∫ 12/(1 + ℓ)² − 3 along x + y = 1.</summary>
    public override double SpearmanRho =>
        AlongSimplex((_, gap) => 3 * gap * (4 - gap) / ((2 - gap) * (2 - gap)));

    /// <summary>2 − ℓ(1, 1).</summary>
    public override double UpperTail =>
        _upperTail ??= SlopesAt(Lanes.Zero).IndependenceGap(Lanes.One, Lanes.One).First();

    /// <summary>The z at which the slopes turn most sharply.</summary>
    protected virtual double Kink => 0;

    public abstract Slopes SlopesAt(Lanes z);

    public override Coordinate Prepare(ProbabilityLanes u) =>
        -u.LogValue is var x ? new(u, x, Log(x)) : default;

    public override Lanes Cdf(in Coordinate u, in Coordinate v)
    {
        var at = SlopesAt(v.Companion - u.Companion);
        return Exp(-Fma(u.Score, Exp(at.LogFirst), v.Score * Exp(at.LogSecond)));
    }

    // c = C/(uv) · (pq + curvature/y), where the curvature is −∂p/∂z.
    public override Lanes LogDensity(in Coordinate u, in Coordinate v)
    {
        var at = SlopesAt(v.Companion - u.Companion);
        return at.IndependenceGap(u.Score, v.Score)
            + LogSumExp(at.LogFirst + at.LogSecond, at.LogCurvature - v.Companion);
    }

    public override ProbabilityLanes H1(in Coordinate u, in Coordinate v)
    {
        var at = SlopesAt(v.Companion - u.Companion);
        return ProbabilityLanes.OfLog(-MinusLogH1(at, u.Score, v.Score * Exp(at.LogSecond)));
    }

    // Newton's method runs on ln y, because ln(−ln h1) is nearly linear in it. It starts between
    // the solution under independence and the solution under perfect dependence.
    public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w)
    {
        var target = Log(-w.LogValue);
        var start = Fma(u.Companion + Kink - target, UpperTail, target);
        var root = new BracketedNewton(
            start,
            -Probability.LargestLogit,
            Math.Log(Probability.LargestLogit)
        );
        while (root.Continues)
        {
            var at = SlopesAt(root.Estimate - u.Companion);
            var yq = Exp(root.Estimate + at.LogSecond);
            var level = MinusLogH1(at, u.Score, yq);
            root.Step(Log(level) - target, (yq + Exp(at.LogCurvature - at.LogFirst)) / level);
        }

        return ProbabilityLanes.OfLog(-Exp(root.Estimate));
    }

    // −ln h1 = (ℓ − x) − ln p. Neither term is negative, so the sum keeps its digits as h1 nears 1.
    private static Lanes MinusLogH1(in Slopes at, Lanes x, Lanes yq) =>
        Max(Fma(x, Expm1(at.LogFirst), yq), 0) - at.LogFirst;

    // Integrates along x + y = 1 in two pieces that meet at the kink, so that the quadrature's
    // nodes are densest there.
    private double AlongSimplex(Func<Slopes, Lanes, Lanes> integrand)
    {
        var kink = ProbabilityLanes.OfLogit(Splat(Kink)).First;
        return Piece(Probability.Zero, kink) + Piece(kink, Probability.One);

        double Piece(Probability from, Probability to) =>
            (to - from)
            * UnitQuadrature.Integrate(share =>
            {
                var y = ProbabilityLanes.Between(from, to, share);
                var at = SlopesAt(y.LogValue - y.LogComplement);
                return integrand(at, at.IndependenceGap(y.Complement, y.Value));
            });
    }
}
