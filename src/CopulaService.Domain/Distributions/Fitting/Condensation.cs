using CopulaService.Domain.Distributions.Families;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// Claims as an empirical law of a few thousand points at most, with their mean and their largest
/// amounts intact.
/// </summary>
internal static class Condensation
{
    private const int MostKeptWhole = 3000;

    // A group holds at most 1/1500 of all claims, and 1/250 of those above it, so the largest 500
    // stand alone.
    private const double ShareOfAll = 1.0 / 1500;
    private const double ShareOfLarger = 1.0 / 250;

    public static Empirical Of(ClaimSample claims)
    {
        var amounts = claims.Amounts;
        var counts = claims.Counts;
        var (values, weights) = (new List<double>(), new List<double>());
        var larger = 0.0;
        for (var next = amounts.Length - 1; next >= 0; )
        {
            var room =
                amounts.Length <= MostKeptWhole
                    ? 0
                    : Math.Min(ShareOfAll * claims.Count, ShareOfLarger * larger);
            var (top, weight, shortfall) = (amounts[next], 0.0, 0.0);
            do
            {
                weight += counts[next];
                shortfall += counts[next] * (top - amounts[next]);
                next--;
            } while (next >= 0 && weight + counts[next] <= room);

            values.Add(top - shortfall / weight);
            weights.Add(weight);
            larger += weight;
        }

        values.Reverse();
        weights.Reverse();
        return new(values, values.Count == claims.Count ? null : weights);
    }
}
