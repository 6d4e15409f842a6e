using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Counter-based random numbers: draw i is a hash of i and the stream's key. Each scenario or block
/// of rows takes its own <see cref="Substream"/>, so no result depends on which thread or instance
/// computed it.
/// </summary>
internal sealed class RandomStream
{
    // The increment and multipliers of SplitMix64 (Steele, Lea and Flood 2014).
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private const ulong ExponentOfOne = 0x3FF0000000000000;
    private const double HalfStep = 1.0 / (1L << 53);

    private static readonly Vector512<ulong> LaneOffsets = Vector512<ulong>.Indices * Golden;

    private readonly ulong _offset;
    private readonly ulong _key;
    private ulong _counter;

    public RandomStream(long seed)
        : this(Mix((ulong)seed + Golden), Mix(~(ulong)seed * Golden)) { }

    private RandomStream(ulong offset, ulong key) => (_offset, _key) = (offset, key);

    /// <summary>
    /// An independent stream, which does not depend on how much of this one has been drawn.
    /// </summary>
    public RandomStream Substream(long index) =>
        new(Mix(Hash((ulong)index) + Golden), Mix(Hash(~(ulong)index) - Golden));

    public ulong NextBits() => Hash(_counter++);

    /// <summary>Uniform, strictly inside (0, 1).</summary>
    public double NextUniform() =>
        BitConverter.UInt64BitsToDouble((NextBits() >> 12) | ExponentOfOne) - (1 - HalfStep);

    /// <summary>Uniform on 0, 1, …, <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public void Shuffle(Span<int> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = NextIndex(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>0, 1, …, <paramref name="count"/> − 1 in random order.</summary>
    public int[] Permutation(int count)
    {
        int[] indices = [.. Enumerable.Range(0, count)];
        Shuffle(indices);
        return indices;
    }

    public ProbabilityLanes NextLanes()
    {
        var counters = Vector512.Create(_counter * Golden + _offset) + LaneOffsets;
        _counter += Width;
        var bits = Mix(Mix(counters) ^ Vector512.Create(_key));

        // The high bits give min(u, 1 − u), and the lowest bit says whether u is above ½.
        var tail =
            (((bits >>> 12) | Vector512.Create(ExponentOfOne)).AsDouble() - (1 - HalfStep)) * 0.5;
        return new(tail | (bits << 63).AsDouble());
    }

    public void Fill(Span<ProbabilityLanes> vectors)
    {
        foreach (ref var vector in vectors)
        {
            vector = NextLanes();
        }
    }

    private ulong Hash(ulong counter) => Mix(Mix(counter * Golden + _offset) ^ _key);

    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * FirstMultiplier;
        x = (x ^ (x >> 27)) * SecondMultiplier;
        return x ^ (x >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Mix(Vector512<ulong> x)
    {
        x = (x ^ (x >>> 30)) * FirstMultiplier;
        x = (x ^ (x >>> 27)) * SecondMultiplier;
        return x ^ (x >>> 31);
    }
}
