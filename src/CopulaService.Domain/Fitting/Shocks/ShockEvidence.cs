using CopulaService.Domain.Shocks;
using MathNet.Numerics.Distributions;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>What a fit of shocks found, beyond the model itself.</summary>
/// <param name="Confidence">The confidence of every interval here.</param>
/// <param name="Perils">Each peril's estimates, by name.</param>
/// <param name="Correlations">Each pair of perils that both have a frequency shock.</param>
internal sealed record ShockEvidence(
    double Confidence,
    IReadOnlyDictionary<string, PerilShockEvidence> Perils,
    IReadOnlyList<ShockCorrelation> Correlations
);

/// <summary>One peril's estimates.</summary>
/// <param name="Frequency">Of its claim rates; null if the data cannot show them.</param>
/// <param name="Severity">Of its amounts; null if the data cannot show them.</param>
internal sealed record PerilShockEvidence(ShockEstimate? Frequency, ShockEstimate? Severity);

/// <summary>An estimate, and how sure it is.</summary>
/// <param name="Estimate">The best estimate.</param>
/// <param name="Interval">Its lowest and highest likely values.</param>
internal sealed record CvEstimate(double Estimate, double[] Interval);

/// <summary>A steady change, which is taken out before the shocks are measured.</summary>
/// <param name="PerYear">The change in one year: 0.03 is a rise of 3%.</param>
/// <param name="StandardError">It allows for the shocks as well as for sampling.</param>
/// <param name="PValue">The two-sided chance of such a slope if there were no trend.</param>
internal sealed record YearlyTrend(double PerYear, double StandardError, double PValue);

/// <summary>How good or bad one year was.</summary>
/// <param name="Year">The year, as the table names it.</param>
/// <param name="Index">
/// Its multiplier, after the levels and the trend: 1.2 is 20% worse than usual. It is null if the
/// year says nothing about the peril.
/// </param>
/// <param name="StandardError">How far sampling alone moves the index of a usual year.</param>
/// <param name="Claims">The claims that it rests on.</param>
internal sealed record YearIndex(string Year, double? Index, double? StandardError, double Claims);

/// <summary>A region's lasting level, which is not a shock.</summary>
/// <param name="Region">The region, as the table names it.</param>
/// <param name="Level">Its multiplier, where the book's is 1; null if it shows none.</param>
/// <param name="Claims">The claims that it rests on.</param>
internal sealed record RegionLevel(string Region, double? Level, double Claims);

/// <summary>One shock, as the data show it.</summary>
/// <param name="InModel">False if chance could explain it, so that the model leaves it out.</param>
/// <param name="PValue">The chance of so much variation if there were no shock.</param>
/// <param name="Cv">The national draw's coefficient of variation.</param>
/// <param name="RegionalCv">The regional draws'; null if no two regions can be compared.</param>
/// <param name="Trend">The trend that was taken out.</param>
/// <param name="Years">Each year's index.</param>
/// <param name="Regions">Each region's level; empty if no column gave regions.</param>
internal sealed record ShockEstimate(
    bool InModel,
    double PValue,
    CvEstimate Cv,
    CvEstimate? RegionalCv,
    YearlyTrend Trend,
    IReadOnlyList<YearIndex> Years,
    IReadOnlyList<RegionLevel> Regions
)
{
    public static ShockEstimate Of(ShockSignal signal, VarianceSplit split, ShockFamily family)
    {
        var table = signal.Cells.Table;
        var (national, regional) = (split.National.Variance, split.Regional?.Variance ?? 0);
        var shock = signal.ShockOf(family, national, regional);
        return new(
            split.PValue < signal.Significance,
            split.PValue,
            Estimate(split.National, shock.Cv, end => signal.ShockOf(family, end, regional).Cv),
            split.Regional is null
                ? null
                : Estimate(split.Regional, shock.RegionalCv, end =>
                    signal.ShockOf(family, national, end).RegionalCv
                ),
            TrendOf(signal.Slope, split),
            [.. table.Years.Zip(table.CellsOfYear, Index)],
            [
                .. (table.Regions ?? []).Select(
                    (region, i) =>
                        new RegionLevel(region, signal.Levels[i], Claims(table.CellsOfRegion[i]))
                ),
            ]
        );

        CvEstimate Estimate(VariancePart part, double cv, Func<double, double> cvOf)
        {
            var (low, high) = part.Interval(signal.Kurtosis(family, part.Variance));
            return new(cv, [cvOf(low), cvOf(high)]);
        }

        double Claims(int[] cells) => cells.Sum(cell => signal.Claims[cell]);

        YearIndex Index(string year, int[] cells) =>
            signal.Cells.Pooled(cells).Noise is < double.PositiveInfinity and var noise
                ? new(year, signal.IndexOf(cells), Math.Sqrt(noise), Claims(cells))
                : new(year, null, null, Claims(cells));
    }

    /// <summary>The shock for the model, to four decimals; null if it is left out.</summary>
    public Shock? ToShock(ShockFamily family) =>
        InModel
            ? new(family, Math.Round(Cv.Estimate, 4), Math.Round(RegionalCv?.Estimate ?? 0, 4))
            : null;

    private static YearlyTrend TrendOf(double slope, VarianceSplit split)
    {
        var error = split.SlopeError();
        var freedom = Math.Max(split.National.Square.Freedom, 1);
        return new(
            Math.Exp(slope) - 1,
            Math.Exp(slope) * error,
            2 * StudentT.CDF(0, 1, freedom, -Math.Abs(slope) / error)
        );
    }
}
