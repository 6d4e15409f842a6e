using System.Globalization;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using static System.FormattableString;

namespace CopulaService.Domain.Distributions.Fitting;

/// <summary>
/// Checks that a severity matches the claims well enough to price from. BIC alone is not enough: it
/// mostly rewards fitting the many small claims, whereas the premium depends on the mean and the
/// capital on the upper quantiles.
/// </summary>
internal sealed class SeverityCheck
{
    private const double LeastMeanTolerance = 0.01;
    private const double MostMeanTolerance = 0.05;
    private const double QuantileTolerance = 0.05;
    private const double QuantileConfidence = 0.995;
    private const double LeastChanceOfLargest = 1e-3;
    private const double MostTiedShare = 0.2;

    private static readonly double[] Levels = [0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999];

    private readonly ClaimSample _claims;
    private readonly double _meanTolerance;
    private readonly double _mostTied;
    private readonly (double Level, double Observed, double Lower, double Upper)[] _quantiles;

    public SeverityCheck(ClaimSample claims)
    {
        _claims = claims;
        _meanTolerance = Math.Clamp(
            2 * claims.Deviation / claims.Mean / Math.Sqrt(claims.Count),
            LeastMeanTolerance,
            MostMeanTolerance
        );
        foreach (var count in claims.Counts)
        {
            _mostTied = count > _mostTied ? count : _mostTied;
        }

        _quantiles = Array.ConvertAll(Levels, level =>
        {
            var (lower, upper) = OrderStatistics.Interval(claims.Count, level, QuantileConfidence);
            return (
                level,
                claims.AtRank(OrderStatistics.Rank(claims.Count, level)),
                lower < 1 ? 0 : claims.AtRank(lower) * (1 - QuantileTolerance),
                upper > claims.Count
                    ? double.PositiveInfinity
                    : claims.AtRank(upper) * (1 + QuantileTolerance)
            );
        });
    }

    /// <summary>
    /// The reason that the claims are too heavily tied for a continuous distribution, or null if
    /// they are not.
    /// </summary>
    public string? TiesFault =>
        _mostTied > 2 && _mostTied > MostTiedShare * _claims.Count
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"One amount makes up {100 * _mostTied / _claims.Count:0}% of the claims, which no "
                    + $"density can describe."
            )
            : null;

    /// <summary>The first way in which a severity misrepresents the claims, or null.</summary>
    public string? Fault(Distribution severity)
    {
        var error = severity.PositiveMean / _claims.Mean - 1;
        if (Math.Abs(error) > _meanTolerance)
        {
            return double.IsInfinity(error)
                ? "It has no finite mean."
                : string.Create(
                    CultureInfo.InvariantCulture,
                    $"Its mean is off the observed mean by {100 * error:+0.0;-0.0}%; "
                        + $"{100 * _meanTolerance:0.0}% is allowed."
                );
        }

        if (severity.CdfBelow(0).Value is > Marginal.NegligibleNegativeShare and var negative)
        {
            return Invariant($"It puts {100 * negative:0.0}% of claims below zero.");
        }

        foreach (var (level, observed, lower, upper) in _quantiles)
        {
            if (
                severity.Quantile(Probability.Of(level)) is var fitted
                && (fitted < lower || fitted > upper)
            )
            {
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"Its {100 * level:0.#}% point is {fitted:G6}, too far from the observed "
                        + $"{observed:G6}."
                );
            }
        }

        return _claims.Count * severity.CdfBelow(_claims.Largest).Complement < LeastChanceOfLargest
            ? Invariant($"It makes the largest claim, {_claims.Largest:G6}, all but impossible.")
            : null;
    }

    public QuantileComparison[] Compare(Distribution severity) =>
        Array.ConvertAll(_quantiles, point => new QuantileComparison(
            point.Level,
            point.Observed,
            severity.Quantile(Probability.Of(point.Level))
        ));
}
