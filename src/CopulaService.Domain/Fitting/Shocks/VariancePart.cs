using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>A variance that is estimated as a mean square less its noise.</summary>
/// <param name="NoiseFreedom">The degrees of freedom of the noise's own estimate.</param>
internal sealed record VariancePart(MeanSquare Square, double NoiseFreedom)
{
    public const double Confidence = 0.9;

    // More than this changes no figure.
    private const double MostFreedom = 1e5;

    public double Variance => Math.Max(Square.Excess, 0);

    /// <summary>The share of the mean square that is the shock's.</summary>
    public double Reliability => Variance > 0 ? Variance / (Variance + Noise) : 0;

    /// <summary>The chance of so large a mean square if there were no such shock.</summary>
    public double PValue =>
        Square.Total > 0
            ? 1
                - FisherSnedecor.CDF(
                    Usable(Square.Freedom),
                    Usable(NoiseFreedom),
                    Square.Total / Math.Max(Noise, 1e-12 * Square.Total)
                )
            : 1;

    private double Noise => Math.Max(Square.Noise, 0);

    /// <summary>
    /// The chi-squared intervals of the mean square and of its noise, combined in quadrature. A
    /// negative estimate counts as 0, so that no interval claims to rule out every shock.
    /// </summary>
    /// <param name="kurtosis">
    /// The shock's excess kurtosis. A skewed shock shows its variance less surely than a normal
    /// one.
    /// </param>
    public (double Low, double High) Interval(double kurtosis)
    {
        var extra = kurtosis * Reliability * Reliability / (Square.Freedom + 2);
        var (total, noise) = (
            Reach(Variance + Noise, 2 / (2 / Square.Freedom + extra)),
            Reach(Noise, NoiseFreedom)
        );
        return (
            Math.Max(Variance - double.Hypot(total.Down, noise.Up), 0),
            Variance + double.Hypot(total.Up, noise.Down)
        );
    }

    private static double Usable(double freedom) => Math.Clamp(freedom, 1, MostFreedom);

    private static (double Down, double Up) Reach(double square, double freedom)
    {
        var usable = Usable(freedom);
        return (
            square * (1 - usable / ChiSquared.InvCDF(usable, (1 + Confidence) / 2)),
            square * (usable / ChiSquared.InvCDF(usable, (1 - Confidence) / 2) - 1)
        );
    }
}
