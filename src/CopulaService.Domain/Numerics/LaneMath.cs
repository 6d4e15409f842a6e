using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Arithmetic on <c>Lanes</c>, a vector of eight doubles that the processor works on at once
/// (SIMD). Each of the eight is a lane. Hardware with narrower vectors does the work in parts. The
/// width is fixed and only IEEE operations are used, so every processor gives the same bits. A
/// comparison returns a mask, which is all ones in the lanes where it holds and 0 in the rest. So
/// <c>x &amp; mask</c> keeps x in those lanes and sets the others to 0.
/// </summary>
internal static class LaneMath
{
    public const int Width = 8;

    /// <summary>0, 1, …, 7.</summary>
    public static Lanes LaneIndices => Lanes.Indices;

    /// <summary>How many vectors hold <paramref name="count"/> values.</summary>
    public static int VectorsFor(int count) => (count + Width - 1) / Width;

    public static Span<double> Scalars(this Lanes[] vectors) =>
        MemoryMarshal.Cast<Lanes, double>(vectors.AsSpan());

    public static Span<double> Scalars(this Span<Lanes> vectors) =>
        MemoryMarshal.Cast<Lanes, double>(vectors);

    /// <summary>
    /// Copies values into whole vectors, filling the last with <paramref name="padding"/>.
    /// </summary>
    public static Lanes[] Pack(ReadOnlySpan<double> values, double padding)
    {
        var vectors = new Lanes[VectorsFor(values.Length)];
        values.CopyTo(vectors.Scalars());
        vectors.Scalars()[values.Length..].Fill(padding);
        return vectors;
    }

    /// <summary>A vector with the same value in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Splat(double value) => Vector512.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static double First(this Lanes x) => x.ToScalar();

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Total(this Lanes x)
    {
        var half = x.GetLower() + x.GetUpper();
        var quarter = half.GetLower() + half.GetUpper();
        return quarter[0] + quarter[1];
    }

    [MethodImpl(AggressiveInlining)]
    public static double Largest(this Lanes x)
    {
        var half = Vector256.Max(x.GetLower(), x.GetUpper());
        var quarter = Vector128.Max(half.GetLower(), half.GetUpper());
        return Math.Max(quarter[0], quarter[1]);
    }

    public static double Dot(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b)
    {
        var sum = Lanes.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum = Fma(a[i], b[i], sum);
        }

        return sum.Total();
    }

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Lanes mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static bool All(Lanes mask) => mask.ExtractMostSignificantBits() == 0xFF;

    // An if-else for each lane, decided by the mask. Without AVX-512 the runtime's own select takes
    // four instructions for each half of the vector, while AVX's blend takes one.
    [MethodImpl(AggressiveInlining)]
    public static Lanes Where(Lanes mask, Lanes then, Lanes otherwise) =>
        Avx.IsSupported && !Avx512F.IsSupported
            ? Vector512.Create(
                Avx.BlendVariable(otherwise.GetLower(), then.GetLower(), mask.GetLower()),
                Avx.BlendVariable(otherwise.GetUpper(), then.GetUpper(), mask.GetUpper())
            )
            : Vector512.ConditionalSelect(mask, then, otherwise);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Where(Lanes mask, double then, Lanes otherwise) =>
        Where(mask, Splat(then), otherwise);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Abs(Lanes x) => Vector512.Abs(x);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Sqrt(Lanes x) => Vector512.Sqrt(x);

    // The bound goes first: the native instruction returns its second operand when either is NaN,
    // so a NaN in x is not hidden.
    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes x, Lanes bound) => Vector512.MinNative(bound, x);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes x, double bound) => Vector512.MinNative(Splat(bound), x);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes x, Lanes bound) => Vector512.MaxNative(bound, x);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes x, double bound) => Vector512.MaxNative(Splat(bound), x);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Clamp(Lanes x, double lower, double upper) => Min(Max(x, lower), upper);

    /// <summary>a·b + c with one rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Fma(Lanes a, double b, Lanes c) =>
        Vector512.FusedMultiplyAdd(a, Splat(b), c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Fma(Lanes a, double b, double c) =>
        Vector512.FusedMultiplyAdd(a, Splat(b), Splat(c));

    /// <summary>
    /// c0 + c1·x + c2·x² + c3·x³, computed as two halves that the processor can run in parallel.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Cubic(
        Lanes x,
        Lanes xSquared,
        double c0,
        double c1,
        double c2,
        double c3
    ) => Fma(xSquared, Fma(x, c3, c2), Fma(x, c1, c0));

    extension(Lanes)
    {
        [MethodImpl(AggressiveInlining)]
        public static Lanes operator +(Lanes left, double right) => left + Splat(right);

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator +(double left, Lanes right) => Splat(left) + right;

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator -(Lanes left, double right) => left - Splat(right);

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator -(double left, Lanes right) => Splat(left) - right;

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator /(double left, Lanes right) => Splat(left) / right;

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator <(Lanes left, Lanes right) => Vector512.LessThan(left, right);

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator >(Lanes left, Lanes right) =>
            Vector512.GreaterThan(left, right);

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator <(Lanes left, double right) =>
            Vector512.LessThan(left, Splat(right));

        [MethodImpl(AggressiveInlining)]
        public static Lanes operator >(Lanes left, double right) =>
            Vector512.GreaterThan(left, Splat(right));
    }
}
