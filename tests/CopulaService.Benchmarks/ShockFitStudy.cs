using CopulaService.Domain.Fitting.Shocks;
using CopulaService.Tests;
using MathNet.Numerics.Statistics;

namespace CopulaService.Benchmarks;

/// <summary>Measures how well fits to planted panels recover their shocks and their vine.</summary>
internal static class ShockFitStudy
{
    private const int Panels = 200;
    private const int VinePanels = 8;

    private static readonly PlantedYears Usual = new() { Cv = 0.2, RegionalCv = 0.3 };

    public static void Measure()
    {
        (string Name, PlantedYears Planted)[] cases =
        [
            ("gamma", Usual),
            ("regions swamp the nation", Usual with { Cv = 0.15, RegionalCv = 0.4 }),
            (
                "lognormal, and amounts",
                Usual with
                {
                    IsLognormal = true,
                    Cv = 0.4,
                    SeverityCv = 0.15,
                }
            ),
            ("claim probability 0.6", Usual with { Rate = 1, Policies = 60 }),
            ("correlated, dependent vine", Usual with { ShockRho = 0.5, PolicyRho = 0.6 }),
            ("trend, uneven cells", Usual with { Trend = 0.04, IsUneven = true }),
            ("120 thin regions", Usual with { Regions = 120, Policies = 8, RegionalCv = 0.5 }),
            ("no shock, dependent vine", new() { PolicyRho = 0.6 }),
        ];
        foreach (var (i, (name, planted)) in cases.Index())
        {
            Console.WriteLine($"{name}:");
            Report(planted, ShockStudies.Fit(planted, Panels, firstSeed: 1 + i * Panels));
        }

        var shocked = new PlantedYears
        {
            Cv = 0.3,
            RegionalCv = 0.4,
            SeverityCv = 0.4,
            ShockRho = 0.8,
            PolicyRho = 0.3,
        };
        ReportVine("20 claims a cell", shocked);
        ReportVine("5 claims a cell", shocked with { Regions = 32, Policies = 37 });
        ReportVine(
            "5 claims a cell, strong dependence",
            shocked with
            {
                Rate = 0.03,
                PolicyRho = 0.7,
            }
        );
        ReportVine("1 claim a cell", shocked with { Regions = 150, Policies = 8 });
    }

    private static void Report(PlantedYears planted, ShockFit[] fits)
    {
        if (planted.Cv > 0)
        {
            Line("national variance", fits.Recovered(planted.Cv, p => p.Frequency, s => s.Cv));
            Line(
                "regional variance",
                fits.Recovered(planted.RegionalCv, p => p.Frequency, s => s.RegionalCv)
            );
            var pairs = fits.SelectMany(fit => fit.Evidence.Correlations).ToList();
            Line(
                $"correlation of {planted.ShockRho}",
                $"estimate {pairs.Average(pair => pair.Estimate):F3}, stored "
                    + $"{pairs.Average(pair => pair.InModel):F3}, spread "
                    + $"{pairs.Select(pair => pair.Estimate).StandardDeviation():F3}, stated "
                    + $"error {pairs.Average(pair => pair.StandardError):F3}"
            );
        }
        else
        {
            var cvs = fits.SelectMany(fit => fit.Shocks.Perils.Values)
                .Select(peril =>
                    double.Hypot(peril.Frequency?.Cv ?? 0, peril.Frequency?.RegionalCv ?? 0)
                )
                .ToList();
            Line(
                "given a frequency shock",
                $"{fits.Given(peril => peril.Frequency):0.0%}; mean cv {cvs.Mean():F3}, "
                    + $"largest {cvs.Max():F3}"
            );
        }

        Line("given a severity shock", $"{fits.Given(peril => peril.Severity):0.0%}");
        if (planted.SeverityCv > 0)
        {
            Line(
                "severity variance",
                fits.Recovered(planted.SeverityCv, p => p.Severity, s => s.Cv)
            );
        }

        var trends = fits.SelectMany(fit => fit.Evidence.Perils.Values)
            .Select(peril => peril.Frequency!.Trend)
            .ToList();
        Line(
            $"trend of {Math.Exp(planted.Trend) - 1:F4}",
            $"{trends.Average(trend => trend.PerYear):F4}, spread "
                + $"{trends.Select(trend => trend.PerYear).StandardDeviation():F4}, stated error "
                + $"{trends.Average(trend => trend.StandardError):F4}"
        );
        Line(
            "warnings",
            string.Join(
                ", ",
                fits.SelectMany(fit => fit.Warnings.Select(warning => warning.Code).Distinct())
                    .CountBy(code => code)
                    .Select(code => $"{code.Key} {code.Value}")
            )
        );
    }

    private static void ReportVine(string name, PlantedYears planted)
    {
        Console.WriteLine($"vine, {name}, fitted over planted:");
        foreach (var isNet in (bool[])[true, false])
        {
            var fits = Enumerable
                .Range(1, VinePanels)
                .Select(seed => ShockStudies.Vine(planted, seed, isNet))
                .ToList();
            Line(
                isNet ? "with year and region" : "pooled",
                "joint claims "
                    + $"{Mean(fits.Select(fit => fit.Fitted.JointRatio / fit.Planted.JointRatio))}, "
                    + ""
                    + "spread of severity "
                    + $"{Mean(fits.Select(fit => fit.Fitted.Spread / fit.Planted.Spread))}"
            );
        }

        static string Mean(IEnumerable<double> ratios)
        {
            var (mean, deviation) = ratios.MeanStandardDeviation();
            return $"{mean:F3} ± {deviation / Math.Sqrt(VinePanels):F3}";
        }
    }

    private static void Line(string what, object found) => Console.WriteLine($"  {what}: {found}");
}
