using System.Runtime.CompilerServices;

namespace CopulaService.Domain.Numerics;

/// <summary>The standard normal distribution, with full relative accuracy in both tails.</summary>
internal static class StandardNormal
{
    /// <summary>ln √(2π).</summary>
    public const double LogRootTwoPi = 0.9189385332046728;

    private static ReadOnlySpan<double> CentreRatio =>
        [
            3.3871328727963666080,
            133.14166789178437745,
            1971.5909503065514427,
            13731.693765509461125,
            45921.953931549871457,
            67265.770927008700853,
            33430.575583588128105,
            2509.0809287301226727,
            1,
            42.313330701600911252,
            687.18700749205790830,
            5394.1960214247511077,
            21213.794301586595867,
            39307.895800092710610,
            28729.085735721942674,
            5226.4952788528545610,
        ];

    private static ReadOnlySpan<double> TailRatio =>
        [
            1.42343711074968357734,
            4.63033784615654529590,
            5.76949722146069140550,
            3.64784832476320460504,
            1.27045825245236838258,
            0.241780725177450611770,
            0.0227238449892691845833,
            7.74545014278341407640e-4,
            1,
            2.05319162663775882187,
            1.67638483018380384940,
            0.689767334985100004550,
            0.148103976427480074590,
            0.0151986665636164571966,
            5.47593808499534494600e-4,
            1.05075007164441684324e-9,
        ];

    private static ReadOnlySpan<double> FarTailRatio =>
        [
            6.65790464350110377720,
            5.46378491116411436990,
            1.78482653991729133580,
            0.296560571828504891230,
            0.0265321895265761230930,
            0.00124266094738807843860,
            2.71155556874348757815e-5,
            2.01033439929228813265e-7,
            1,
            0.599832206555887937690,
            0.136929880922735805310,
            0.0148753612908506148525,
            7.86869131145613259100e-4,
            1.84631831751005468180e-5,
            1.42151175831644588870e-7,
            2.04426310338993978564e-15,
        ];

    public static Lanes Density(Lanes z) => Exp(Fma(z * z, -0.5, -LogRootTwoPi));

    public static ProbabilityLanes Cdf(Lanes z) => ProbabilityLanes.OfTail(Tail(z), z > 0);

    public static Probability Cdf(double z) => Cdf(Splat(z)).First;

    /// <summary>ln Φ(z), for any z.</summary>
    public static Lanes LogCdf(Lanes z)
    {
        var (tail, isFar) = (Tail(z), z < -FarTail.Start);
        var near = Log(Where(z > 0, 1 - tail, tail), Where(z > 0, -tail, tail - 1));
        return Any(isFar)
            ? Where(isFar, Fma(z * z, -0.5, -LogRootTwoPi) + FarTail.LogMillsRatio(-z, 0), near)
            : near;
    }

    /// <summary>
    /// P(Z > z) as a plain number, which goes on falling below
    /// <see cref="Probability.SmallestTail"/>.
    /// </summary>
    public static double Survival(double z)
    {
        var tail = Tail(Splat(z)).First();
        return z > 0 ? tail : 1 - tail;
    }

    /// <summary>
    /// Wichura's rational approximations (Algorithm AS 241, 1988), good to 1e-16.
    /// </summary>
    public static Lanes Quantile(ProbabilityLanes u)
    {
        var tail = u.Tail;
        var q = 0.5 - tail;
        var size = q * Ratio(Fma(-q, q, Splat(0.180625)), CentreRatio);
        var inTail = q > 0.425;
        if (Any(inTail))
        {
            var r = Sqrt(-Log(tail));
            size = Where(inTail, Ratio(r - 1.6, TailRatio), size);
            if (Any(r > 5))
            {
                size = Where(r > 5, Ratio(r - 5, FarTailRatio), size);
            }
        }

        return Where(u.IsUpper, size, -size);
    }

    public static double Quantile(Probability u) => Quantile((ProbabilityLanes)u).First();

    /// <summary>
    /// E[Z | a &lt; Z &lt; b] = (φ(a) − φ(b))/(Φ(b) − Φ(a)), where a and b are the quantiles of the
    /// two probabilities. If they are too close to subtract accurately, the result is a.
    /// </summary>
    public static Lanes MeanBetween(ProbabilityLanes lower, ProbabilityLanes upper)
    {
        var width = upper - lower;
        var isWide = width > 1e-6 * lower.Tail;
        if (All(isWide & lower.IsEnd))
        {
            return -Density(Quantile(upper)) / width;
        }

        var z = Quantile(lower);
        return Any(isWide) ? Where(isWide, (Density(z) - Density(Quantile(upper))) / width, z) : z;
    }

    /// <summary>
    /// e^(x²/2)·P(Z > x) on [0, 39]: a Chebyshev fit in t = (x − 5)/(x + 5), divided by x + 5.
    /// </summary>
    public static Lanes ScaledTail(Lanes x)
    {
        var reciprocal = 1 / (x + 5);
        var t = (x - 5) * reciprocal;
        var t2 = t * t;
        var t4 = t2 * t2;
        var sum = Fma(t, 2.224938767716443e-09, 7.630410417873182e-09);
        sum = Fma(
            sum,
            t4,
            Cubic(
                t,
                t2,
                4.3443907263764586e-07,
                4.375841598285575e-08,
                -6.667529339227571e-08,
                -1.0618274174239376e-08
            )
        );
        sum = Fma(
            sum,
            t4,
            Cubic(
                t,
                t2,
                1.668170360977268e-05,
                3.981182741532577e-06,
                -2.7703209441469523e-06,
                -3.374965203524632e-07
            )
        );
        sum = Fma(
            sum,
            t4,
            Cubic(
                t,
                t2,
                -0.0007978693748911934,
                0.000544899062695852,
                -5.937586616736071e-05,
                -4.9762853165030135e-05
            )
        );
        sum = Fma(
            sum,
            t4,
            Cubic(
                t,
                t2,
                0.1650203661705007,
                -0.06911863870647982,
                0.020795066797569855,
                -0.002993376769094473
            )
        );
        sum = Fma(
            sum,
            t4,
            Cubic(
                t,
                t2,
                0.769193049750063,
                -0.6653825028900567,
                0.49530561596997413,
                -0.3135331566712971
            )
        );
        return sum * reciprocal;
    }

    private static Lanes Tail(Lanes z)
    {
        var x = Min(Abs(z), 39);
        return Exp(-0.5 * x * x) * ScaledTail(x);
    }

    // Eight coefficients of the numerator, then eight of the denominator, lowest power first.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Ratio(Lanes x, ReadOnlySpan<double> c)
    {
        var x2 = x * x;
        var x4 = x2 * x2;
        var denominator = Fma(
            x4,
            Cubic(x, x2, c[12], c[13], c[14], c[15]),
            Cubic(x, x2, c[8], c[9], c[10], c[11])
        );
        return Fma(x4, Cubic(x, x2, c[4], c[5], c[6], c[7]), Cubic(x, x2, c[0], c[1], c[2], c[3]))
            / denominator;
    }
}
