namespace CopulaService.Domain.Numerics;

/// <summary>What a caller knows that can shorten a search.</summary>
/// <param name="Floor">
/// A maximum below this is of no use, so the search stops once it is clear that it will not be
/// reached.
/// </param>
/// <param name="FirstStep">About how far the start may be from the maximum.</param>
internal sealed record SearchHints(double Floor = double.NegativeInfinity, double FirstStep = 0.02)
{
    public static SearchHints None { get; } = new();
}
