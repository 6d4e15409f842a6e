using System.Numerics;
using System.Runtime.Intrinsics;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Sobol's quasi-random points, with a nested (Owen) scramble. Each point is uniformly distributed,
/// and each run of 2ᵐ points that starts at a multiple of 2ᵐ is evenly spread on its own. So the
/// runs can serve as replicates from which to estimate an error.
/// </summary>
internal sealed class SobolSequence(RandomStream scrambles)
{
    // Dimensions 2 to 40 of Joe and Kuo's table new-joe-kuo-6.21201. Each row holds the inner
    // coefficients of a primitive polynomial, as bits, and then the initial direction numbers
    // m₁, m₂, ….
    private static readonly uint[][] Definitions =
    [
        [0, 1],
        [1, 1, 3],
        [1, 1, 3, 1],
        [2, 1, 1, 1],
        [1, 1, 1, 3, 3],
        [4, 1, 3, 5, 13],
        [2, 1, 1, 5, 5, 17],
        [4, 1, 1, 5, 5, 5],
        [7, 1, 1, 7, 11, 19],
        [11, 1, 1, 5, 1, 1],
        [13, 1, 1, 1, 3, 11],
        [14, 1, 3, 5, 5, 31],
        [1, 1, 3, 3, 9, 7, 49],
        [13, 1, 1, 1, 15, 21, 21],
        [16, 1, 3, 1, 13, 27, 49],
        [19, 1, 1, 1, 15, 7, 5],
        [22, 1, 3, 1, 15, 13, 25],
        [25, 1, 1, 5, 5, 19, 61],
        [1, 1, 3, 7, 11, 23, 15, 103],
        [4, 1, 3, 7, 13, 13, 15, 69],
        [7, 1, 1, 3, 13, 7, 35, 63],
        [8, 1, 3, 5, 9, 1, 25, 53],
        [14, 1, 3, 1, 13, 9, 35, 107],
        [19, 1, 3, 1, 5, 27, 61, 31],
        [21, 1, 1, 5, 11, 19, 41, 61],
        [28, 1, 3, 5, 3, 3, 13, 69],
        [31, 1, 1, 7, 13, 1, 19, 1],
        [32, 1, 3, 7, 5, 13, 19, 59],
        [37, 1, 1, 3, 9, 25, 29, 41],
        [41, 1, 3, 5, 13, 23, 1, 55],
        [42, 1, 3, 7, 3, 13, 59, 17],
        [50, 1, 3, 1, 3, 5, 53, 69],
        [55, 1, 1, 5, 5, 23, 33, 13],
        [56, 1, 1, 7, 7, 1, 61, 123],
        [59, 1, 1, 7, 9, 13, 61, 49],
        [62, 1, 3, 3, 5, 3, 55, 33],
        [14, 1, 3, 1, 15, 31, 13, 49, 245],
        [21, 1, 3, 5, 15, 31, 59, 63, 97],
        [22, 1, 3, 1, 11, 11, 11, 77, 249],
    ];

    // Held with their bits reversed, which is the order that the scramble works in.
    private static readonly uint[][] Directions =
    [
        [.. Enumerable.Range(0, 32).Select(bit => 1u << bit)],
        .. Definitions.Select(ReversedDirections),
    ];

    /// <summary>
    /// Writes one coordinate of successive points, starting at point number 8 ×
    /// <paramref name="firstVector"/>.
    /// </summary>
    public void Fill(int dimension, int firstVector, Span<ProbabilityLanes> points)
    {
        var seeds = scrambles.Substream(dimension);
        var (valueSeed, orderSeed) = (seeds.NextBits(), seeds.NextBits());
        var directions = Directions[dimension % Directions.Length];
        var indexBits =
            32 - BitOperations.LeadingZeroCount((uint)((firstVector + points.Length) * Width));
        for (var vector = 0; vector < points.Length; vector++)
        {
            var index =
                Vector256<uint>.Indices + Vector256.Create((uint)((firstVector + vector) * Width));
            if (dimension >= Directions.Length)
            {
                // Past the table, a dimension is used again with its points in another order.
                (index, indexBits) = (Reverse(Scramble(Reverse(index), orderSeed)), 32);
            }

            var bits = Vector256<uint>.Zero;
            for (var bit = 0; bit < indexBits; bit++)
            {
                bits ^=
                    -((index >>> bit) & Vector256<uint>.One) & Vector256.Create(directions[bit]);
            }

            points[vector] = Scrambled(bits, valueSeed);
        }
    }

    /// <summary>
    /// Returns one coordinate of eight points. It suits a caller that needs only a few points from
    /// each scramble.
    /// </summary>
    public static ProbabilityLanes At(int dimension, int vector, ulong scramble)
    {
        var directions = Directions[dimension % Directions.Length];
        var (a, b, c) = (directions[0], directions[1], directions[2]);
        var shared = 0u;
        for (var rest = vector * Width; rest != 0; rest &= rest - 1)
        {
            shared ^= directions[BitOperations.TrailingZeroCount(rest)];
        }

        return Scrambled(
            Vector256.Create(0, a, b, a ^ b, c, a ^ c, b ^ c, a ^ b ^ c) ^ Vector256.Create(shared),
            scramble
        );
    }

    // Read as a signed integer, a 32-bit fraction u above ½ becomes u − 1. That is exactly how
    // Probability stores it.
    private static ProbabilityLanes Scrambled(Vector256<uint> bits, ulong seed)
    {
        var whole = Vector512.WidenLower(Reverse(Scramble(bits, seed)).AsInt32().ToVector512());
        return new((Vector512.ConvertToDouble(whole) + 0.5) * (1.0 / (1L << 32)));
    }

    // In a sum or a product, a bit affects only the bits above it. So each bit is flipped by a hash
    // of the bits below it, which is a nested scramble (Laine and Karras 2011).
    private static Vector256<uint> Scramble(Vector256<uint> x, ulong seed)
    {
        x ^= x * 0x9E3779BAu;
        x += Vector256.Create((uint)seed);
        x *= (uint)(seed >> 32) | 1;
        x ^= x * 0xBF58476Eu;
        x += Vector256.Create((uint)(seed >> 13));
        x ^= x * 0x94D049BCu;
        return x ^ (x * 0x1CE4E5B6u);
    }

    private static Vector256<uint> Reverse(Vector256<uint> x)
    {
        x =
            ((x >>> 1) & Vector256.Create(0x55555555u))
            | ((x & Vector256.Create(0x55555555u)) << 1);
        x =
            ((x >>> 2) & Vector256.Create(0x33333333u))
            | ((x & Vector256.Create(0x33333333u)) << 2);
        x =
            ((x >>> 4) & Vector256.Create(0x0F0F0F0Fu))
            | ((x & Vector256.Create(0x0F0F0F0Fu)) << 4);
        x =
            ((x >>> 8) & Vector256.Create(0x00FF00FFu))
            | ((x & Vector256.Create(0x00FF00FFu)) << 8);
        return (x >>> 16) | (x << 16);
    }

    // vᵢ = a₁vᵢ₋₁ ⊕ … ⊕ aₛ₋₁vᵢ₋ₛ₊₁ ⊕ vᵢ₋ₛ ⊕ vᵢ₋ₛ/2ˢ, for a polynomial of degree s.
    private static uint[] ReversedDirections(uint[] definition)
    {
        var degree = definition.Length - 1;
        var v = new uint[32];
        for (var i = 0; i < v.Length; i++)
        {
            v[i] =
                i < degree
                    ? definition[i + 1] << (31 - i)
                    : v[i - degree] ^ (v[i - degree] >> degree);
            for (var k = 1; k < degree && i >= degree; k++)
            {
                v[i] ^= ((definition[0] >> (degree - 1 - k)) & 1) * v[i - k];
            }
        }

        return [.. v.Select(direction => Reverse(Vector256.Create(direction)).ToScalar())];
    }
}
