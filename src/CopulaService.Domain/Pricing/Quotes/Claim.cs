using System.Runtime.InteropServices;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// One peril's net loss at eight points, or the sum of several perils' net losses. The struct is
/// large, so its fields are updated in place to avoid copying it.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Claim(Lanes net, Lanes upToLower, Lanes importance)
{
    /// <summary>
    /// The net loss, capped at the higher of the two thresholds. Any more cannot change the overlap
    /// at either.
    /// </summary>
    public Lanes Net = net;

    /// <summary>The net loss, capped at the policy's deductible.</summary>
    public Lanes UpToLower = upToLower;

    /// <summary>
    /// Net loss over depth squared. A point at which several perils claim can be drawn with any of
    /// them as the lead, so they split its weight in proportion to this. The larger and rarer claim
    /// gets more, because its own points cover that region better.
    /// </summary>
    public Lanes Importance = importance;
}
