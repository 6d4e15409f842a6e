using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// Confines a peril's uniform to an interval or, when the ends are equal, to a point.
/// </summary>
internal readonly record struct Restriction(Probability Lower, Probability Upper)
{
    public bool IsPoint => Lower == Upper;

    /// <summary>
    /// Whether it is all of [0, 1], as it is for an amount that was not observed.
    /// </summary>
    public bool IsUnrestricted => Lower == Probability.Zero && Upper == Probability.One;

    public double Width => Upper - Lower;

    /// <summary>The top <paramref name="share"/> of the peril's range.</summary>
    public static Restriction Top(double share) =>
        new(Probability.OfComplement(share), Probability.One);
}
