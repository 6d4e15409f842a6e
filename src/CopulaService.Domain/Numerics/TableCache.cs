namespace CopulaService.Domain.Numerics;

/// <summary>
/// Keeps recently used tables, keyed by their parameter. Each parameter hashes to one slot, and a
/// new table replaces whatever was there. A table depends only on its parameter, so losing one
/// costs time but changes no result.
/// </summary>
internal sealed class TableCache<T>(Func<double, T> build)
{
    private const int SlotBits = 8;

    private readonly Entry?[] _slots = new Entry?[1 << SlotBits];

    public T this[double parameter]
    {
        get
        {
            ref var slot = ref _slots[
                (BitConverter.DoubleToUInt64Bits(parameter) * 0x9E3779B97F4A7C15) >> (64 - SlotBits)
            ];
            return (
                slot is { } entry && entry.Parameter == parameter
                    ? entry
                    : slot = new(parameter, build(parameter))
            ).Table;
        }
    }

    private sealed record Entry(double Parameter, T Table);
}
