using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CopulaService.Domain.Numerics;

/// <summary>Eight values of <see cref="Probability"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ProbabilityLanes(Lanes folded)
{
    public readonly Lanes Folded = folded;

    public Lanes IsUpper
    {
        [MethodImpl(AggressiveInlining)]
        get => Folded < 0;
    }

    public Lanes Value
    {
        [MethodImpl(AggressiveInlining)]
        get => Where(IsUpper, 1 + Folded, Folded);
    }

    public Lanes Complement
    {
        [MethodImpl(AggressiveInlining)]
        get => Where(IsUpper, -Folded, 1 - Folded);
    }

    public Lanes Tail
    {
        [MethodImpl(AggressiveInlining)]
        get => Abs(Folded);
    }

    public Lanes IsEnd
    {
        [MethodImpl(AggressiveInlining)]
        get => Tail < 2 * Probability.SmallestTail;
    }

    public ProbabilityLanes Flipped
    {
        [MethodImpl(AggressiveInlining)]
        get => new(-Folded);
    }

    /// <summary>ln u.</summary>
    public Lanes LogValue
    {
        [MethodImpl(AggressiveInlining)]
        get => Log(Value, -Complement);
    }

    /// <summary>ln(1 − u).</summary>
    public Lanes LogComplement
    {
        [MethodImpl(AggressiveInlining)]
        get => Log(Complement, -Value);
    }

    /// <summary>u as a plain double, kept below 1.</summary>
    public Lanes Interior => Min(Value, Math.BitDecrement(1.0));

    public Probability First => new(Folded.First());

    public Probability this[int lane] => new(Folded[lane]);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ProbabilityLanes(Probability value) => new(Splat(value.Folded));

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(ProbabilityLanes upper, ProbabilityLanes lower) =>
        upper.Folded - lower.Folded + ((upper.IsUpper & Lanes.One) - (lower.IsUpper & Lanes.One));

    /// <summary>
    /// Builds the probability from u and 1 − u. Only the smaller of them needs to be accurate.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes Of(Lanes value, Lanes complement) =>
        OfTail(Min(value, complement), complement < value);

    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes Of(Lanes value) => Of(value, 1 - value);

    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes OfTail(Lanes tail, Lanes isUpper) =>
        new(Max(tail, Probability.SmallestTail) | (isUpper & Splat(-0.0)));

    /// <summary>From ln u.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes OfLog(Lanes logValue) =>
        Of(Exp(logValue, out var minusOne), -minusOne);

    /// <summary>From ln(u/(1 − u)).</summary>
    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes OfLogit(Lanes logit)
    {
        var odds = Exp(-Abs(logit));
        return OfTail(odds / (1 + odds), logit > 0);
    }

    /// <summary>
    /// The point that lies the given share of the way from <paramref name="lower"/> to
    /// <paramref name="upper"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes Between(
        ProbabilityLanes lower,
        ProbabilityLanes upper,
        ProbabilityLanes share
    )
    {
        var width = Max(upper - lower, 0);
        return Of(
            Fma(share.Value, width, lower.Value),
            Fma(share.Complement, width, upper.Complement)
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static ProbabilityLanes Choose(
        Lanes mask,
        ProbabilityLanes then,
        ProbabilityLanes otherwise
    ) => new(Where(mask, then.Folded, otherwise.Folded));

    /// <summary>
    /// Allocates vectors for <paramref name="count"/> values. Unused lanes at the end hold ½, which
    /// is safe in every formula.
    /// </summary>
    public static ProbabilityLanes[] Allocate(int count)
    {
        var vectors = new ProbabilityLanes[VectorsFor(count)];
        if (count > 0)
        {
            vectors[^1] = Probability.Half;
        }

        return vectors;
    }

    [MethodImpl(AggressiveInlining)]
    public ProbabilityLanes FlippedIf(bool flip) => flip ? Flipped : this;
}

internal static class ProbabilitySpans
{
    public static Span<Probability> Scalars(this ProbabilityLanes[] vectors) =>
        vectors.AsSpan().Scalars();

    public static Span<Probability> Scalars(this Span<ProbabilityLanes> vectors) =>
        MemoryMarshal.Cast<ProbabilityLanes, Probability>(vectors);
}
