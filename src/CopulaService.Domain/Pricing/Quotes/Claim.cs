using System.Runtime.InteropServices;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// A peril's net loss at eight points, or several perils' added up. It is written in place, being
/// too large to copy.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Claim(Lanes net, Lanes upToLower, Lanes stake)
{
    /// <summary>Capped at the higher threshold, beyond which no gap changes.</summary>
    public Lanes Net = net;

    public Lanes UpToLower = upToLower;

    /// <summary>
    /// Leads share a point in proportion to this: the one that is larger and rarer explores it
    /// better.
    /// </summary>
    public Lanes Stake = stake;
}
