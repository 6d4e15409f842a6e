using System.Buffers;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// A stable sort of doubles in linear time. It treats −0 as 0, and the values must not include NaN.
/// Each 64-bit entry holds a value's leading 33 bits, followed by its position. Three passes over
/// those bits order nearly everything. Only values that share them are sorted again, by their
/// remaining bits.
/// </summary>
internal static class RadixSort
{
    private const int PositionBits = 31;
    private const ulong PositionMask = (1UL << PositionBits) - 1;
    private const int DigitBits = 11;
    private const int Digits = 3;
    private const int Buckets = 1 << DigitBits;
    private const int FewestForPasses = 512;

    /// <summary>An ascending copy.</summary>
    public static double[] Sorted(ReadOnlySpan<double> values) => Sorted(values, out _);

    /// <summary>An ascending copy, and the position that each of its values came from.</summary>
    public static double[] Sorted(ReadOnlySpan<double> values, out int[] order)
    {
        order = Order(values);
        var sorted = GC.AllocateUninitializedArray<double>(values.Length);
        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = values[order[i]] + 0.0;
        }

        return sorted;
    }

    /// <summary>
    /// The positions of the values, from the smallest up. Equal values keep their order.
    /// </summary>
    public static int[] Order(ReadOnlySpan<double> values)
    {
        var count = values.Length;
        var room = ArrayPool<ulong>.Shared.Rent(2 * count);
        Span<ulong> entries = room.AsSpan(0, count),
            spare = room.AsSpan(count, count);
        for (var i = 0; i < count; i++)
        {
            entries[i] = (Key(values[i]) & ~PositionMask) | (uint)i;
        }

        Sort(entries, spare);
        for (int start = 0, end = 1; start < count; start = end++)
        {
            while (end < count && (entries[end] ^ entries[start]) <= PositionMask)
            {
                end++;
            }

            if (end - start > 1)
            {
                SortByTrailingBits(values, entries[start..end], spare[start..end]);
            }
        }

        var order = GC.AllocateUninitializedArray<int>(count);
        for (var i = 0; i < count; i++)
        {
            order[i] = (int)(entries[i] & PositionMask);
        }

        ArrayPool<ulong>.Shared.Return(room);
        return order;
    }

    private static void SortByTrailingBits(
        ReadOnlySpan<double> values,
        Span<ulong> entries,
        Span<ulong> spare
    )
    {
        foreach (ref var entry in entries)
        {
            var position = entry & PositionMask;
            entry = ((Key(values[(int)position]) & PositionMask) << PositionBits) | position;
        }

        Sort(entries, spare);
    }

    private static void Sort(Span<ulong> entries, Span<ulong> spare)
    {
        if (entries.Length < FewestForPasses)
        {
            entries.Sort();
        }
        else
        {
            SortByDigits(entries, spare);
        }
    }

    private static void SortByDigits(Span<ulong> entries, Span<ulong> spare)
    {
        Span<int> counts = stackalloc int[Digits * Buckets];
        counts.Clear();
        foreach (var entry in entries)
        {
            for (var digit = 0; digit < Digits; digit++)
            {
                counts[digit * Buckets + Digit(entry, digit)]++;
            }
        }

        var current = entries;
        for (var digit = 0; digit < Digits; digit++)
        {
            var buckets = counts.Slice(digit * Buckets, Buckets);
            if (buckets[Digit(current[0], digit)] < current.Length)
            {
                var next = current == entries ? spare : entries;
                Scatter(current, next, buckets, digit);
                current = next;
            }
        }

        current.CopyTo(entries);
    }

    private static void Scatter(Span<ulong> from, Span<ulong> to, Span<int> buckets, int digit)
    {
        var start = 0;
        foreach (ref var bucket in buckets)
        {
            (bucket, start) = (start, start + bucket);
        }

        foreach (var entry in from)
        {
            to[buckets[Digit(entry, digit)]++] = entry;
        }
    }

    private static int Digit(ulong entry, int digit) =>
        (int)(entry >> (PositionBits + digit * DigitBits)) & (Buckets - 1);

    // Maps a double to an unsigned integer in the same order. The bits of a negative double rise as
    // its value falls, so they are all inverted. A positive double has its sign bit set, which puts
    // it above the negative ones.
    private static ulong Key(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }
}
