using System.Buffers;

namespace CopulaService.Domain.Statistics;

/// <summary>A stable sort of doubles in linear time, by their bits from the lowest up. It takes −0 as 0, and no NaN.</summary>
internal static class RadixSort
{
    private const int DigitBits = 11;
    private const int Digits = 6;
    private const int Buckets = 1 << DigitBits;

    /// <summary>An ascending copy.</summary>
    public static double[] Sorted(ReadOnlySpan<double> values) => Sort(values, null);

    /// <summary>An ascending copy, and the position that each of its values came from. Equal values keep their order.</summary>
    public static double[] Sorted(ReadOnlySpan<double> values, out int[] order)
    {
        order = [.. Enumerable.Range(0, values.Length)];
        return Sort(values, order);
    }

    private static double[] Sort(ReadOnlySpan<double> values, int[]? order)
    {
        var count = values.Length;
        var keyRoom = ArrayPool<ulong>.Shared.Rent(2 * count);
        var countRoom = ArrayPool<int>.Shared.Rent(Digits * Buckets + (order?.Length ?? 0));
        Span<ulong> keys = keyRoom.AsSpan(0, count), spareKeys = keyRoom.AsSpan(count, count);
        Span<int> items = order, spareItems = countRoom.AsSpan(Digits * Buckets, items.Length);
        var counts = countRoom.AsSpan(0, Digits * Buckets);
        Tally(values, keys, counts);
        for (var digit = 0; digit < Digits && count > 0; digit++)
        {
            var buckets = counts.Slice(digit * Buckets, Buckets);
            if (buckets[Digit(keys[0], digit)] < count)
            {
                Scatter(keys, items, spareKeys, spareItems, buckets, digit);
                Swap(ref keys, ref spareKeys);
                Swap(ref items, ref spareItems);
            }
        }

        items.CopyTo(order);
        var sorted = GC.AllocateUninitializedArray<double>(count);
        for (var i = 0; i < count; i++)
        {
            sorted[i] = BitConverter.Int64BitsToDouble(FlipNegative((long)keys[i] ^ long.MinValue));
        }

        ArrayPool<ulong>.Shared.Return(keyRoom);
        ArrayPool<int>.Shared.Return(countRoom);
        return sorted;
    }

    private static void Tally(ReadOnlySpan<double> values, Span<ulong> keys, Span<int> counts)
    {
        counts.Clear();
        for (var i = 0; i < values.Length; i++)
        {
            var key = keys[i] = (ulong)(FlipNegative(BitConverter.DoubleToInt64Bits(values[i] + 0.0)) ^ long.MinValue);
            for (var digit = 0; digit < Digits; digit++)
            {
                counts[digit * Buckets + Digit(key, digit)]++;
            }
        }
    }

    private static void Scatter(Span<ulong> keys, Span<int> items, Span<ulong> toKeys, Span<int> toItems, Span<int> buckets, int digit)
    {
        var start = 0;
        foreach (ref var bucket in buckets)
        {
            (bucket, start) = (start, start + bucket);
        }

        for (var i = 0; i < keys.Length; i++)
        {
            var place = buckets[Digit(keys[i], digit)]++;
            toKeys[place] = keys[i];
            if (!items.IsEmpty)
            {
                toItems[place] = items[i];
            }
        }
    }

    private static int Digit(ulong key, int digit) => (int)(key >> (digit * DigitBits)) & (Buckets - 1);

    // A negative double's bits rise as it falls; inverting all but the sign puts them in order.
    private static long FlipNegative(long bits) => bits ^ ((bits >> 63) >>> 1);

    private static void Swap<T>(ref Span<T> first, ref Span<T> second)
    {
        var held = first;
        first = second;
        second = held;
    }
}
