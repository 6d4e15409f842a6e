using MathNet.Numerics.LinearAlgebra;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>A mean square, or a mean product, and the part of it that is not the shock's.</summary>
/// <param name="Freedom">Its degrees of freedom, by Satterthwaite's rule.</param>
internal sealed record MeanSquare(double Total, double Noise, double Freedom)
{
    public double Excess => Total - Noise;
}

/// <summary>
/// A weighted analysis of variance of the cells, which need not be equal or all present. What the
/// regions' levels and the trend leave is split into orthogonal contrasts between years, and a
/// remainder that only regional shocks and noise can fill. Each part's expectation is known, which
/// gives estimates by moments that allow for the degrees of freedom lost (Henderson's third
/// method).
/// </summary>
internal sealed class YearContrasts
{
    private const double Rounding = 1e-9;

    private readonly YearTable _table;
    private readonly double[] _weights;

    // Patterns over the cells, orthonormal under the weights. The trend is not among the contrasts.
    private readonly double[] _trend;
    private readonly List<(double[] Pattern, double Strength)> _contrasts = [];

    // One less each cell's leverage: the share of its own variance that is left in the remainder.
    private readonly double[] _left;

    /// <param name="weights">The inverse of each cell's variance about its year, or 0.</param>
    public YearContrasts(YearTable table, double[] weights)
    {
        (_table, _weights) = (table, weights);
        var times = table.WithinRegions(table.TimeOf, weights);
        var (spread, total) = (Product(times, times), weights.Sum());
        var isSpread = spread > Rounding * total * table.Times[0] * table.Times[0];
        _trend = Array.ConvertAll(times, time => isSpread ? time / Math.Sqrt(spread) : 0);

        var years = table.Years.Length;
        var overlaps = Matrix<double>.Build.Dense(years, years);
        for (var year = 0; year < years; year++)
        {
            var pattern = Detrended(other => other == year ? 1 : 0);
            for (var other = 0; other <= year; other++)
            {
                overlaps[year, other] = overlaps[other, year] = table
                    .CellsOfYear[other]
                    .Sum(cell => weights[cell] * pattern[cell]);
            }
        }

        var split = overlaps.Evd(Symmetricity.Symmetric);
        for (var k = 0; k < years; k++)
        {
            if (split.EigenValues[k].Real is var strength && strength > Rounding * total)
            {
                var (effects, norm) = (split.EigenVectors.Column(k), Math.Sqrt(strength));
                _contrasts.Add((Detrended(year => effects[year] / norm), strength));
            }
        }

        var ofRegion = Array.ConvertAll(table.CellsOfRegion, cells => cells.Sum(c => weights[c]));
        _left = table.ByCell(c => weights[c] == 0 ? 0 : Math.Max(1 - Leverage(c), 0));

        double Leverage(int c) =>
            weights[c]
            * (
                1 / ofRegion[table.Cells[c].Region]
                + _trend[c] * _trend[c]
                + _contrasts.Sum(contrast => contrast.Pattern[c] * contrast.Pattern[c])
            );
    }

    /// <summary>
    /// The covariance of two sets of values that regions of one year do not share. It is null if no
    /// two regions can be compared.
    /// </summary>
    /// <param name="noise">The sampling covariance in each cell.</param>
    /// <param name="shown">The share of that regional covariance which each cell shows.</param>
    public MeanSquare? Regional(double[] first, double[] second, double[] noise, double[] shown)
    {
        var (freedom, scale) = (_left.Sum(), Product(_left, shown));
        if (freedom < 0.5 || !(scale > Rounding * _weights.Sum()))
        {
            return null;
        }

        var remainder =
            Product(_table.WithinRegions(cell => first[cell], _weights), second)
            - _contrasts
                .Select(contrast => contrast.Pattern)
                .Append(_trend)
                .Sum(pattern => Product(pattern, first) * Product(pattern, second));
        return new(remainder / scale, Product(_left, noise) / scale, freedom);
    }

    /// <summary>
    /// The covariance that all regions of a year share. It is null if no years can be compared.
    /// </summary>
    /// <param name="local">Each cell's own covariance: regional, and from sampling.</param>
    /// <param name="guess">A rough national variance, which only weights the contrasts.</param>
    public MeanSquare? National(double[] first, double[] second, double[] local, double guess)
    {
        var (total, noise, scale, shares, squares) = (0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (var (pattern, strength) in _contrasts)
        {
            var share = strength / (strength * guess + 1);
            var weight = share / (strength * guess + 1);
            total += weight * Product(pattern, first) * Product(pattern, second);
            noise +=
                weight
                * Product(
                    _table.ByCell(cell => _weights[cell] * pattern[cell] * pattern[cell]),
                    local
                );
            scale += weight * strength;
            (shares, squares) = (shares + share, squares + share * share);
        }

        return scale > 0 ? new(total / scale, noise / scale, shares * shares / squares) : null;
    }

    // Effects of the years as a pattern over the cells, less the levels and the trend.
    private double[] Detrended(Func<int, double> effect)
    {
        var pattern = _table.WithinRegions(cell => effect(_table.Cells[cell].Year), _weights);
        var along = Product(pattern, _trend);
        return _table.ByCell(cell => pattern[cell] - along * _trend[cell]);
    }

    private double Product(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var cell = 0; cell < _weights.Length; cell++)
        {
            sum += _weights[cell] * first[cell] * second[cell];
        }

        return sum;
    }
}
