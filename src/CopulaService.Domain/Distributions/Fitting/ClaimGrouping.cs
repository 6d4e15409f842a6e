using CopulaService.Domain.Distributions.Families;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// Groups neighbouring claims into an empirical distribution of at most a few thousand points. The
/// mean and the largest claims are kept exactly.
/// </summary>
internal static class ClaimGrouping
{
    private const int MostKeptWhole = 3000;

    // A group holds at most 1/1500 of all claims, and at most 1/250 of the claims above it. So the
    // largest 500 claims are not merged.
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
