using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Pricing;

/// <summary>
/// The exceedance curves of one policy's total annual loss, under its vine and under independence.
/// The losses need not have a finite mean.
/// </summary>
internal sealed record PolicyExceedance(int Years, Exceedance Vine, Exceedance Independent)
{
    private const int MostYears = 500_000;
    private const int MostLosses = 4_000_000;

    public static int YearsFor(int perils) =>
        Math.Min(MostYears, MostLosses / perils / 10_000 * 10_000);

    public static PolicyExceedance Of(VineModel model, Work work)
    {
        var years = YearsFor(model.Vine.Count);

        // Keeping the edges keeps the order in which perils are drawn, so both curves use the same
        // random numbers.
        var unlinked = model.Vine.WithIndependent(model.Vine.Edges);
        return new(
            years,
            Simulate(model),
            Simulate(new(unlinked, model.Marginals, model.Population))
        );

        Exceedance Simulate(VineModel drawn)
        {
            var table = new ModelSampler(drawn, SampleScale.Loss, [], null)
                .Draw(years, seed: 0, work)
                .Table;
            var totals = new double[years];
            for (var year = 0; year < years; year++)
            {
                foreach (var loss in table[year])
                {
                    totals[year] += loss;
                }
            }

            return new(totals);
        }
    }
}
