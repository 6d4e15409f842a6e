using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Exponentials and logarithms on lanes, accurate to a few units in the last place. The versions in
/// .NET give different results at different vector widths, and its log1p and expm1 lose digits near
/// 0. The main functions are not inlined. On hardware without 512-bit vectors, inlining several
/// into one formula exceeds the compiler's budget and makes the code slower.
/// </summary>
internal static class Transcendentals
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Remainder = 2.3190468138462996e-17;

    /// <summary>eˣ; 0 below −708.7 and infinite above 709.4.</summary>
    [MethodImpl(NoInlining)]
    public static Lanes Exp(Lanes x)
    {
        var fraction = ReducedExpm1(Clamp(x, -709, 710), out var scale);
        return (fraction + 1) * scale;
    }

    /// <summary>eˣ − 1; levels off above 709.</summary>
    [MethodImpl(NoInlining)]
    public static Lanes Expm1(Lanes x)
    {
        var fraction = ReducedExpm1(Clamp(x, -709, 709), out var scale);
        return Fma(fraction, scale, scale - 1);
    }

    /// <summary>Returns eˣ, and also eˣ − 1 at almost no extra cost.</summary>
    [MethodImpl(NoInlining)]
    public static Lanes Exp(Lanes x, out Lanes minusOne)
    {
        var fraction = ReducedExpm1(Clamp(x, -709, 709), out var scale);
        minusOne = Fma(fraction, scale, scale - 1);
        return Fma(fraction, scale, scale);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes Log(Lanes x) => Log(x, x - 1);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Log1p(Lanes x) => Log(x + 1, x);

    /// <summary>
    /// ln x. The caller also passes an accurate x − 1, which is used when x is near 1. A subnormal
    /// x gives about −709.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static Lanes Log(Lanes x, Lanes minusOne)
    {
        // x = 2ᵏ·m with m in [√½, √2); ln m = 2 atanh s, s = (m − 1)/(m + 1).
        const long rootHalf = 0x3FE6A09E667F3BCD;
        var bits = x.AsInt64() + Vector512.Create(0x3FF0000000000000 - rootHalf);
        var k =
            ((bits >>> 52) | Vector512.Create(0x4330000000000000)).AsDouble()
            - (4503599627370496.0 + 1023);
        var m = (
            (bits & Vector512.Create(0x000FFFFFFFFFFFFF)) + Vector512.Create(rootHalf)
        ).AsDouble();
        var f = Where(Vector512.Equals(k, Lanes.Zero), minusOne, m - 1);
        var s = f / (f + 2);
        var z = s * s;
        var z2 = z * z;
        var series = Fma(
            z2 * z2,
            Fma(z2, 0.14616585424888623, Fma(z, 0.15331710618210773, 0.18182889455674947)),
            Cubic(
                z,
                z2,
                0.666666666666667,
                0.39999999999899444,
                0.2857142862600327,
                0.22222211130259878
            )
        );
        var result = Fma(k, Ln2, Fma(s * z, series, s + s));
        var inside = (x > 0) & (x < double.PositiveInfinity);
        if (All(inside))
        {
            return result;
        }

        // Outside (0, ∞): −∞ at zero, ∞ at ∞, and NaN otherwise.
        var edge = Where(
            Vector512.Equals(x, Lanes.Zero),
            double.NegativeInfinity,
            Where(x < 0, double.NaN, x)
        );
        return Where(inside, result, edge);
    }

    /// <summary>ln(1 + eˣ).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Softplus(Lanes x) => Max(x, 0) + Log1p(Exp(-Abs(x)));

    /// <summary>ln(eˣ − 1), for positive x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes InverseSoftplus(Lanes x) => x + Log1mExp(-x);

    /// <summary>ln(1 − eˣ), for negative x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Log1mExp(Lanes x)
    {
        var power = Exp(x, out var minusOne);
        return Log(-minusOne, -power);
    }

    /// <summary>ln(eᵃ + eᵇ).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes LogSumExp(Lanes a, Lanes b) => Max(a, b) + Log1p(Exp(-Abs(a - b)));

    public static double Log1p(double x) => Log1p(Splat(x)).First();

    public static double Expm1(double x) => Expm1(Splat(x)).First();

    // x = k ln 2 + r with |r| ≤ ½ ln 2. Returns eʳ − 1 by a Chebyshev fit, and 2ᵏ.
    [MethodImpl(AggressiveInlining)]
    private static Lanes ReducedExpm1(Lanes x, out Lanes scale)
    {
        const double roundingShift = 6755399441055744.0 + 1023;
        var shifted = Fma(x, 1 / Ln2, roundingShift);
        var k = shifted - roundingShift;
        scale = (shifted.AsInt64() << 52).AsDouble();
        var r = Fma(k, -Ln2Remainder, Fma(k, -Ln2, x));
        var r2 = r * r;
        var r4 = r2 * r2;
        var high = Fma(
            r2,
            2.0914686968086876e-09,
            Fma(r, 2.5105217004720745e-08, 2.75572736431103e-07)
        );
        var middle = Cubic(
            r,
            r2,
            0.0013888888888883748,
            0.00019841269874820627,
            2.4801587325547743e-05,
            2.7557255400206422e-06
        );
        var low = Cubic(r, r2, 0.5, 0.1666666666666667, 0.04166666666666667, 0.008333333333326136);
        return Fma(r2, Fma(r4, Fma(r4, high, middle), low), r);
    }
}
