using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>
/// Finds the shock Z from the variance of the chance of a claim, 1 − exp(−tZ). The cells' values
/// are already divided by that curve's slope, so what is left to undo is its bend.
/// </summary>
internal static class ChanceVariances
{
    private const int MostIterations = 25;

    // The bend changes a variance by a share of about the rate times that variance.
    private const double NegligibleBend = 1e-3;

    /// <param name="rate">−ln(1 − q) for a typical row's mean chance q; 0 for a count.</param>
    /// <param name="national">The variance that the regions of a year share.</param>
    /// <param name="regional">Their variance about the year: (1 + cv²)·regionalCv² if q is
    /// small.</param>
    public static Shock ShockOf(ShockFamily family, double rate, double national, double regional)
    {
        var shock = Of(family, national, regional / (1 + national));
        for (
            var iteration = 0;
            iteration < MostIterations && rate * (national + regional) > NegligibleBend;
            iteration++
        )
        {
            var reached = VariancesOf(shock, rate);
            var (before, ofNation, ofRegion) = (
                shock,
                Ratio(national, reached.National),
                Ratio(regional, reached.Regional)
            );
            shock = Of(
                family,
                shock.Cv * shock.Cv * ofNation,
                shock.RegionalCv * shock.RegionalCv * ofRegion
            );
            if (
                Math.Abs(shock.Cv - before.Cv) + Math.Abs(shock.RegionalCv - before.RegionalCv)
                < 5e-4
            )
            {
                break;
            }
        }

        return shock;

        static double Ratio(double wanted, double reached) =>
            reached > 1e-12 ? wanted / reached : 1;
    }

    /// <summary>The shock with these squared cvs, or the largest that a model may have.</summary>
    public static Shock Of(ShockFamily family, double national, double regional) =>
        new(
            family,
            Math.Min(Math.Sqrt(national), Shock.LargestCv),
            Math.Min(Math.Sqrt(regional), Shock.LargestCv)
        );

    private static (double National, double Regional) VariancesOf(Shock shock, double plainRate)
    {
        var none = Math.Exp(-plainRate);
        var rate = new RateShock(shock).RateKeeping(1 - none);
        var regions = new Multiplier(shock.Family, shock.RegionalCv).Nodes();
        var (national, total) = (Lanes.Zero, Lanes.Zero);
        foreach (var (years, weights) in new Multiplier(shock.Family, shock.Cv).Nodes())
        {
            var (mean, square) = (Lanes.Zero, Lanes.Zero);
            foreach (var region in regions)
            {
                for (var lane = 0; lane < Width; lane++)
                {
                    var value =
                        (none - Exp(years * (-rate * region.Values[lane]))) / (plainRate * none);
                    mean += value * region.Weights[lane];
                    square += value * value * region.Weights[lane];
                }
            }

            (national, total) = (national + weights * mean * mean, total + weights * square);
        }

        return (national.Total(), (total - national).Total());
    }
}
