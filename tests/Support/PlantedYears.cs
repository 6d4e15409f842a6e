using System.Globalization;
using System.Text;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Shocks;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CopulaService.Tests;

/// <summary>
/// A panel of the perils a and b under known shocks, drawn with Math.NET alone. A policy claims
/// with the chance 1 − exp(−Rate·level·trend·Z), and its amount is lognormal.
/// </summary>
internal sealed record PlantedYears
{
    public const double Mu = 7;
    public const double Sigma = 1;

    public static string[] Perils => ["a", "b"];

    public int Years { get; init; } = 15;

    public int Regions { get; init; } = 8;

    /// <summary>The policies in one year of one region.</summary>
    public int Policies { get; init; } = 150;

    public double Rate { get; init; } = 0.15;

    public double Cv { get; init; }

    public double RegionalCv { get; init; }

    /// <summary>A national shock to amounts, which is always lognormal.</summary>
    public double SeverityCv { get; init; }

    public bool IsLognormal { get; init; }

    /// <summary>The Gaussian copula of the two perils' frequency shocks.</summary>
    public double ShockRho { get; init; }

    /// <summary>The Gaussian copula of one policy's two losses, given the shocks.</summary>
    public double PolicyRho { get; init; }

    /// <summary>The change in the logarithm of the rate in one year.</summary>
    public double Trend { get; init; }

    /// <summary>Whether regions differ in level and size, and one cell in ten is missing.</summary>
    public bool IsUneven { get; init; }

    /// <summary>The book, with its years and regions.</summary>
    public LossBook Draw(int seed)
    {
        var random = new MersenneTwister(seed, threadSafe: false);
        List<double>[] losses =
        [
            [],
            [],
        ];
        List<int> years = [],
            regions = [];
        for (var year = 0; year < Years; year++)
        {
            var national = Shocks(random, Cv, ShockRho, IsLognormal);
            var sizes = Shocks(random, SeverityCv, 0, isLognormal: true);
            for (var region = 0; region < Regions; region++)
            {
                var regional = Shocks(random, RegionalCv, ShockRho, IsLognormal);
                var rate = Rate * LevelOf(region) * Math.Exp(Trend * (year - (Years - 1) / 2.0));
                double[] chances =
                [
                    .. national.Zip(regional, (all, own) => 1 - Math.Exp(-rate * all * own)),
                ];
                var policies =
                    !IsUneven ? Policies
                    : random.NextDouble() < 0.1 ? 0
                    : Policies * (1 + region % 4 * 2) / 4;
                for (var policy = 0; policy < policies; policy++)
                {
                    foreach (var (peril, score) in Scores(random, PolicyRho).Index())
                    {
                        var top = Normal.CDF(0, 1, -score) / chances[peril];
                        losses[peril]
                            .Add(
                                top < 1
                                    ? sizes[peril] * Math.Exp(Mu - Sigma * Normal.InvCDF(0, 1, top))
                                    : 0
                            );
                    }

                    years.Add(year);
                    regions.Add(region);
                }
            }
        }

        return new(Perils, [.. losses.Select(column => column.ToArray())], null)
        {
            Years = new(
                new([.. Enumerable.Range(2001, Years).Select(year => $"{year}")], [.. years]),
                [.. Enumerable.Range(2001, Years).Select(year => (double)year)],
                new RowLabels(
                    [.. Enumerable.Range(1, Regions).Select(region => $"R{region}")],
                    [.. regions]
                )
            ),
        };
    }

    public double LevelOf(int region) => IsUneven ? 0.6 + 0.4 * (region % 3) : 1;

    /// <summary>The same book as a table with the columns year, region, a and b.</summary>
    public string Csv(int seed)
    {
        var (book, csv) = (Draw(seed), new StringBuilder("year,region,a,b"));
        var (years, regions) = (book.Years!.Years, book.Years.Regions!);
        for (var row = 0; row < book.Rows; row++)
        {
            csv.Append(
                CultureInfo.InvariantCulture,
                $"\n{years.Names[years.OfRow[row]]},{regions.Names[regions.OfRow[row]]},"
                    + $"{book.Losses[0][row]},{book.Losses[1][row]}"
            );
        }

        return csv.ToString();
    }

    private static double[] Scores(Random random, double rho)
    {
        var first = Normal.Sample(random, 0, 1);
        return [first, rho * first + Math.Sqrt(1 - rho * rho) * Normal.Sample(random, 0, 1)];
    }

    private static double[] Shocks(Random random, double cv, double rho, bool isLognormal)
    {
        var (shape, ofLog) = (1 / (cv * cv), Math.Log(1 + cv * cv));
        return Array.ConvertAll(Scores(random, rho), score =>
            isLognormal || cv == 0
                ? Math.Exp(Math.Sqrt(ofLog) * score - ofLog / 2)
                : Gamma.InvCDF(shape, shape, Normal.CDF(0, 1, score))
        );
    }
}
