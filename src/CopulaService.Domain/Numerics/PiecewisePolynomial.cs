using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// A smooth function tabulated on equal segments, each interpolated at eight Chebyshev nodes.
/// </summary>
internal sealed class PiecewisePolynomial
{
    private static readonly Lanes Nodes =
        Vector512.Create(
            -0.9807852804032304,
            -0.8314696123025452,
            -0.5555702330196022,
            -0.19509032201612828,
            0.19509032201612828,
            0.5555702330196022,
            0.8314696123025452,
            0.9807852804032304
        ) * 0.5;

    private static readonly Lanes[] LagrangeBasis =
    [
        .. Enumerable.Range(0, Width).Select(BasisPolynomial),
    ];

    // Each segment has one vector of coefficients, lowest power first. The polynomial's variable is
    // the offset from the segment's centre.
    private readonly Lanes[] _segments;
    private readonly double _lower;
    private readonly double _segmentsPerUnit;

    public PiecewisePolynomial(
        Func<Lanes, Lanes> function,
        double lower,
        double upper,
        int segments
    )
    {
        _lower = lower;
        _segmentsPerUnit = segments / (upper - lower);
        _segments = new Lanes[segments];
        for (var segment = 0; segment < segments; segment++)
        {
            var values = function(lower + (Nodes + (segment + 0.5)) / _segmentsPerUnit);

            // The basis has large coefficients of both signs. Subtracting a constant from the
            // values first keeps the rounding error small.
            var level = values[Width / 2];
            var coefficients = Lanes.Zero;
            for (var node = 0; node < Width; node++)
            {
                coefficients = Fma(LagrangeBasis[node], values[node] - level, coefficients);
            }

            _segments[segment] = coefficients + Vector512.CreateScalar(level);
        }
    }

    /// <summary>The interpolated value; outside the table, the value at its nearer end.</summary>
    public Lanes Evaluate(Lanes x)
    {
        var position = Clamp((x - _lower) * _segmentsPerUnit, 0, _segments.Length);
        var segment = Min(Vector512.Floor(position), _segments.Length - 1) & (position > 0);
        var t = position - segment - 0.5;

        // Adding 2⁵² leaves a whole number in the low bits.
        var index = (segment + 4503599627370496.0).AsInt32();

        if (Avx.IsSupported && !Avx512F.IsSupported)
        {
            return Vector512.Create(
                OnHalf(index.GetLower(), t.GetLower()),
                OnHalf(index.GetUpper(), t.GetUpper())
            );
        }

        // Written out, so that every index is a constant and the block can stay in registers.
        var c = default(Block);
        (c[0], c[1], c[2], c[3]) = (
            _segments[index[0]],
            _segments[index[2]],
            _segments[index[4]],
            _segments[index[6]]
        );
        (c[4], c[5], c[6], c[7]) = (
            _segments[index[8]],
            _segments[index[10]],
            _segments[index[12]],
            _segments[index[14]]
        );
        Transpose(ref c);
        var t2 = t * t;
        var high = Fma(t2, Fma(t, c[7], c[6]), Fma(t, c[5], c[4]));
        return Fma(t2 * t2, high, Fma(t2, Fma(t, c[3], c[2]), Fma(t, c[1], c[0])));
    }

    // Evaluates four lanes, with the same operations in the same order as for eight. The
    // coefficients of all eight would not fit in AVX's sixteen registers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> OnHalf(Vector256<int> index, Vector256<double> t)
    {
        ref readonly Lanes a = ref _segments[index[0]],
            b = ref _segments[index[2]],
            c = ref _segments[index[4]],
            d = ref _segments[index[6]];
        var low = CubicOfRows(t, a.GetLower(), b.GetLower(), c.GetLower(), d.GetLower());
        var high = CubicOfRows(t, a.GetUpper(), b.GetUpper(), c.GetUpper(), d.GetUpper());
        return Vector256.FusedMultiplyAdd(t * t * (t * t), high, low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> CubicOfRows(
        Vector256<double> t,
        Vector256<double> a,
        Vector256<double> b,
        Vector256<double> c,
        Vector256<double> d
    )
    {
        const byte LowHalves = 0x20,
            HighHalves = 0x31;
        var (evenAb, oddAb, evenCd, oddCd) = (
            Avx.UnpackLow(a, b),
            Avx.UnpackHigh(a, b),
            Avx.UnpackLow(c, d),
            Avx.UnpackHigh(c, d)
        );
        return Vector256.FusedMultiplyAdd(
            t * t,
            Vector256.FusedMultiplyAdd(
                t,
                Avx.Permute2x128(oddAb, oddCd, HighHalves),
                Avx.Permute2x128(evenAb, evenCd, HighHalves)
            ),
            Vector256.FusedMultiplyAdd(
                t,
                Avx.Permute2x128(oddAb, oddCd, LowHalves),
                Avx.Permute2x128(evenAb, evenCd, LowHalves)
            )
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(ref Block rows)
    {
        if (Avx512F.IsSupported)
        {
            Interleave(ref rows);
            Interleave(ref rows);
            Interleave(ref rows);
            return;
        }

        var cells = ((Span<Lanes>)rows).Scalars();
        for (var row = 1; row < Width; row++)
        {
            for (var column = 0; column < row; column++)
            {
                (cells[row * Width + column], cells[column * Width + row]) = (
                    cells[column * Width + row],
                    cells[row * Width + column]
                );
            }
        }
    }

    // A perfect shuffle of the 64 cells; three of them transpose the block.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interleave(ref Block rows)
    {
        var low = Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11);
        var high = Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15);
        var (a, b, c, d, e, f, g, h) = (
            rows[0],
            rows[1],
            rows[2],
            rows[3],
            rows[4],
            rows[5],
            rows[6],
            rows[7]
        );
        (rows[0], rows[1]) = (
            Avx512F.PermuteVar8x64x2(a, low, e),
            Avx512F.PermuteVar8x64x2(a, high, e)
        );
        (rows[2], rows[3]) = (
            Avx512F.PermuteVar8x64x2(b, low, f),
            Avx512F.PermuteVar8x64x2(b, high, f)
        );
        (rows[4], rows[5]) = (
            Avx512F.PermuteVar8x64x2(c, low, g),
            Avx512F.PermuteVar8x64x2(c, high, g)
        );
        (rows[6], rows[7]) = (
            Avx512F.PermuteVar8x64x2(d, low, h),
            Avx512F.PermuteVar8x64x2(d, high, h)
        );
    }

    // Π (t − tₖ)/(tₙ − tₖ) over the other nodes k, multiplied out.
    private static Lanes BasisPolynomial(int node)
    {
        var coefficients = new double[Width];
        coefficients[0] = 1;
        foreach (var other in Enumerable.Range(0, Width).Where(other => other != node))
        {
            for (var power = Width - 1; power >= 0; power--)
            {
                var shifted = power > 0 ? coefficients[power - 1] : 0;
                coefficients[power] =
                    (shifted - Nodes[other] * coefficients[power]) / (Nodes[node] - Nodes[other]);
            }
        }

        return Vector512.Create(coefficients);
    }

    [InlineArray(Width)]
    private struct Block
    {
        private Lanes _row;
    }
}
