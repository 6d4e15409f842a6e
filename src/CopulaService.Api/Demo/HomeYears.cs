using System.Text;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;

namespace CopulaService.Api.Demo;

/// <summary>
/// Twelve invented years of the same kind of homes. The weather has good and bad years, across the
/// country and in each region. Fire has none, and theft is in decline.
/// </summary>
internal static class HomeYears
{
    private const int FirstYear = 2014;
    private const int Years = 12;

    // How far each shock follows one draw for the weather, which makes their copula Gaussian.
    private static readonly Dictionary<string, YearRisk> Risks = new()
    {
        ["flood"] = new(Cv: 0.25, RegionalCv: 0.4, Weather: 0.85),
        ["subsidence"] = new(Cv: 0.35, RegionalCv: 0.2, Weather: -0.3),
        ["storm"] = new(Cv: 0.3, RegionalCv: 0.25, Weather: 0.8, SeverityCv: 0.15),
        ["escape_of_water"] = new(Cv: 0.12, RegionalCv: 0.1, Weather: 0.4),
        ["fire"] = new(),
        ["theft"] = new(Cv: 0.1, RegionalCv: 0.15, Trend: -0.05),
    };

    private static readonly double[] Levels = [1.1, 0.85, 0.9, 1.15];

    /// <param name="homes">In each region and year.</param>
    public static string Csv(int homes)
    {
        var uniforms = HomeBook.Ranks(Years * Levels.Length * homes, seed: 4);
        var random = new RandomStream(5);
        var csv = new StringBuilder().AppendJoin(',', ["year", "region", .. HomeBook.Perils]);
        for (int year = 0, row = 0; year < Years; year++)
        {
            var national = Draw(random, risk => risk.Cv, followsWeather: true);
            var sizes = Draw(random, risk => risk.SeverityCv, followsWeather: false);
            foreach (var (region, level) in HomeBook.Regions.Zip(Levels))
            {
                var regional = Draw(random, risk => risk.RegionalCv, followsWeather: true);
                Marginal[] marginals =
                [
                    .. HomeBook.Perils.Select(
                        (peril, i) =>
                            HomeBook
                                .UnitMarginal(i)
                                .ForExposure(
                                    level
                                        * national[i]
                                        * regional[i]
                                        * Math.Exp(Risks[peril].Trend * (year - (Years - 1) / 2.0))
                                )
                    ),
                ];
                for (var home = 0; home < homes; home++, row++)
                {
                    csv.Append('\n').Append(FirstYear + year).Append(',').Append(region);
                    foreach (var (i, marginal) in marginals.Index())
                    {
                        var rank = uniforms[row][i];
                        var loss =
                            rank > 1 - marginal.ClaimProbability
                                ? marginal.Loss(Probability.Of(rank)).First()
                                : 0;
                        csv.Append(',')
                            .Append(Math.Round(loss * sizes[i] * HomeBook.MeanSeverity(i), 2));
                    }
                }
            }
        }

        return csv.Append('\n').ToString();
    }

    private static double[] Draw(
        RandomStream random,
        Func<YearRisk, double> cv,
        bool followsWeather
    )
    {
        var weather = random.NextNormal().First();
        return
        [
            .. from peril in HomeBook.Perils
            let share = followsWeather ? Risks[peril].Weather : 0
            let score = share * weather + Math.Sqrt(1 - share * share) * random.NextNormal().First()
            select new Multiplier(ShockFamily.Gamma, cv(Risks[peril]))
                .Quantile(StandardNormal.Cdf(score))
                .First(),
        ];
    }

    private sealed record YearRisk(
        double Cv = 0,
        double RegionalCv = 0,
        double Weather = 0,
        double SeverityCv = 0,
        double Trend = 0
    );
}
