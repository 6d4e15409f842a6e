namespace CopulaService.Domain.Shocks;

/// <summary>
/// What a year multiplies a peril's claim rates, or its amounts, by. It is a national draw times an
/// independent one for each region, and each has mean 1.
/// </summary>
/// <param name="Family">The distribution of both draws.</param>
/// <param name="Cv">The national draw's standard deviation: 0.15 is 15%.</param>
/// <param name="RegionalCv">The same for each region's draw.</param>
internal sealed record Shock(ShockFamily Family, double Cv, double RegionalCv = 0)
{
    public const double LargestCv = 3;
}

/// <summary>One peril's shocks.</summary>
/// <param name="Frequency">Multiplies its claim rates; none by default.</param>
/// <param name="Severity">Multiplies its amounts, before any terms; none by default.</param>
internal sealed record PerilShocks(Shock? Frequency = null, Shock? Severity = null);
