using System.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>A set of perils, by their positions in a vine.</summary>
internal readonly record struct PerilSet(ulong Bits)
{
    public const int Capacity = 64;

    public int Count => BitOperations.PopCount(Bits);

    public IEnumerable<int> Members
    {
        get
        {
            for (var rest = Bits; rest != 0; rest &= rest - 1)
            {
                yield return BitOperations.TrailingZeroCount(rest);
            }
        }
    }

    public static PerilSet Of(params IEnumerable<int> perils) =>
        perils.Aggregate(default(PerilSet), (set, peril) => set.With(peril));

    public static PerilSet FirstOf(int count) => new(ulong.MaxValue >> (Capacity - count));

    public bool Contains(int peril) => (Bits >> peril & 1) != 0;

    public bool Contains(PerilSet other) => (other.Bits & ~Bits) == 0;

    public PerilSet With(int peril) => new(Bits | 1UL << peril);

    public PerilSet Without(int peril) => new(Bits & ~(1UL << peril));
}
