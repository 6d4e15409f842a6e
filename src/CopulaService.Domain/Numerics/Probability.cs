namespace CopulaService.Domain.Numerics;

/// <summary>
/// A probability u that keeps full precision near both 0 and 1. A plain double cannot tell
/// 1 − 1e-17 from 1, and large losses lie in that tail. So the stored number, <c>Folded</c>, is u
/// when u is at most ½, and u − 1 otherwise. For example, 0.999 is stored as −0.001.
/// </summary>
internal readonly record struct Probability(double Folded)
{
    /// <summary>
    /// A probability within this distance of 0 or 1 is treated as 0 or 1. That keeps every
    /// logarithm and normal quantile finite.
    /// </summary>
    public const double SmallestTail = 1e-100;

    /// <summary>ln(u/(1 − u)) at u = 1 − <see cref="SmallestTail"/>.</summary>
    public const double LargestLogit = 230.25850929940458;

    public static Probability Zero => new(SmallestTail);

    public static Probability One => new(-SmallestTail);

    public static Probability Half => new(0.5);

    public double Value => Folded < 0 ? 1 + Folded : Folded;

    /// <summary>1 − u.</summary>
    public double Complement => Folded < 0 ? -Folded : 1 - Folded;

    /// <summary>min(u, 1 − u): the distance to 0 or 1, whichever is nearer.</summary>
    public double Tail => Math.Abs(Folded);

    /// <summary>True if the probability is treated as exactly 0 or 1.</summary>
    public bool IsEnd => Tail <= SmallestTail;

    /// <summary>The probability 1 − u.</summary>
    public Probability Flipped => new(-Folded);

    public static Probability Of(double value) => Of(value, 1 - value);

    public static Probability Of(double value, double complement) =>
        new(
            complement < value ? -Math.Max(complement, SmallestTail) : Math.Max(value, SmallestTail)
        );

    public static Probability OfComplement(double complement) => Of(1 - complement, complement);

    /// <summary>The difference, without cancellation when both lie in one tail.</summary>
    public static double operator -(Probability upper, Probability lower) =>
        upper.Folded - lower.Folded + ((upper.Folded < 0 ? 1 : 0) - (lower.Folded < 0 ? 1 : 0));

    public static Probability Midpoint(Probability lower, Probability upper) =>
        Of((lower.Value + upper.Value) / 2, (lower.Complement + upper.Complement) / 2);
}
