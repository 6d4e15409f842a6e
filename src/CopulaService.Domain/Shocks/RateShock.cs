using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Shocks;

/// <summary>
/// How a frequency shock Z moves the chance of a claim. A policy with the rate t claims with the
/// chance 1 − exp(−tZ). That is concave in Z, so to keep the mean chance at q, t must be a little
/// more than the rate −ln(1 − q) that the policy has without shocks.
/// </summary>
internal sealed class RateShock(Shock shock)
{
    private const int TableSteps = 256;
    private const int MostIterations = 200;

    // Below this rate, the chance is linear in Z to five digits or more.
    private const double NegligibleRate = 1e-7;

    private readonly (Lanes Values, Lanes Weights)[] _national = new Multiplier(
        shock.Family,
        shock.Cv
    ).Nodes();
    private readonly (Lanes Values, Lanes Weights)[] _regional = new Multiplier(
        shock.Family,
        shock.RegionalCv
    ).Nodes();

    /// <summary>E[f(Z)], where Z is the national draw times a regional one.</summary>
    public double Expect(Func<Lanes, Lanes> function)
    {
        var sum = Lanes.Zero;
        foreach (var (values, weights) in _regional)
        {
            for (var lane = 0; lane < Width; lane++)
            {
                foreach (var national in _national)
                {
                    sum +=
                        function(national.Values * values[lane]) * national.Weights * weights[lane];
                }
            }
        }

        return sum.Total();
    }

    /// <summary>
    /// The rate t at which the mean chance of a claim is this. It is infinite for 1.
    /// </summary>
    public double RateKeeping(double chance)
    {
        var plain = -Log1p(-chance);
        if (plain is < NegligibleRate or double.PositiveInfinity)
        {
            return plain;
        }

        // The plain rate is a concave function of t, so Newton's method rises steadily to the root.
        var rate = plain;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var reached = PlainRateOf(rate);
            var step = (plain - reached) * Math.Exp(-reached) / Expect(z => z * Exp(-rate * z));
            rate += double.IsFinite(step) ? step : 0;
            if (!(Math.Abs(step) > 1e-10 * rate))
            {
                break;
            }
        }

        return rate;
    }

    /// <summary><see cref="RateKeeping"/> for many policies, by interpolation.</summary>
    public double[] RatesKeeping(double[] chances)
    {
        var inside = Array.FindAll(chances, chance => chance is > NegligibleRate and < 1);
        var (low, high) =
            inside.Length == 0 ? (0, 0) : (RateKeeping(inside.Min()), RateKeeping(inside.Max()));
        double[] rates =
            low < high
                ?
                [
                    .. Enumerable
                        .Range(0, TableSteps + 1)
                        .Select(step => low * Math.Pow(high / low, (double)step / TableSteps)),
                ]
                : [];
        var plains = Array.ConvertAll(rates, PlainRateOf);
        return Array.ConvertAll(chances, chance => chance is not (> NegligibleRate and < 1)
                ? -Log1p(-chance)
            : low < high ? Interpolate(-Log1p(-chance))
            : low);

        // The two rates are nearly in proportion, so their logarithms are interpolated.
        double Interpolate(double plain)
        {
            var found = Array.BinarySearch(plains, plain);
            var above = Math.Clamp(found < 0 ? ~found : found, 1, TableSteps);
            var share =
                Math.Log(plain / plains[above - 1]) / Math.Log(plains[above] / plains[above - 1]);
            return rates[above - 1]
                * Math.Pow(rates[above] / rates[above - 1], double.IsFinite(share) ? share : 0);
        }
    }

    // −ln E[exp(−tZ)], from whichever of the two chances is the smaller, to keep its digits.
    private double PlainRateOf(double rate) =>
        Expect(z => -Expm1(-rate * z)) is < 0.5 and var chance
            ? -Log1p(-chance)
            : -Math.Log(Expect(z => Exp(-rate * z)));
}
