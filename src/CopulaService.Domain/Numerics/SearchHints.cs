namespace CopulaService.Domain.Numerics;

/// <summary>What a caller knows that can shorten a search.</summary>
/// <param name="Floor">
/// The lowest maximum that is of use to the caller. The search stops as soon as it is clear that
/// the function does not reach this.
/// </param>
/// <param name="FirstStep">About how far the start may be from the maximum.</param>
internal sealed record SearchHints(double Floor = double.NegativeInfinity, double FirstStep = 0.02)
{
    public static SearchHints None { get; } = new();

    /// <summary>The most by which the maximum can exceed the value at the start.</summary>
    public double MostGain { get; init; } = double.PositiveInfinity;

    /// <summary>The search stops once it expects to gain less than this.</summary>
    public double UsefulGain { get; init; }
}
