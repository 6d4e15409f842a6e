namespace CopulaService.Domain.Statistics;

/// <summary>
/// A column's normal scores, row by row, scaled so that a dot product is a correlation. That correlation is the score test of
/// a Gaussian copula on intervals, so unlike sample tau it stays sharp when most values are tied at zero.
/// </summary>
internal sealed class NormalScores
{
    private readonly Lanes[] _unitVector;
    private readonly double _variance;

    public NormalScores(IntervalColumn column, RowWeights weights)
    {
        var byCode = column.NormalScores();
        var totals = column.Codes.Totals(weights.Values);
        var (sum, sumOfSquares) = (0.0, 0.0);
        for (var code = 0; code < byCode.Length; code++)
        {
            sum += totals[code] * byCode[code];
            sumOfSquares += totals[code] * byCode[code] * byCode[code];
        }

        var mean = sum / weights.Rows;
        _variance = Math.Max(sumOfSquares / weights.Rows - mean * mean, 1e-300);
        _unitVector = new Lanes[VectorsFor(weights.Values.Length)];
        var scale = 1 / Math.Sqrt(_variance * weights.Rows);
        var entries = _unitVector.Scalars();
        for (var row = 0; row < weights.Values.Length; row++)
        {
            entries[row] = (byCode[column.Codes.OfRow[row]] - mean) * Math.Sqrt(weights.Values[row]) * scale;
        }
    }

    public double Correlation(NormalScores other) => Math.Clamp(Dot(_unitVector, other._unitVector), -1, 1);

    /// <summary>
    /// A first guess at the copula's tau. Wide intervals shrink the scores and their correlation; this roughly undoes that.
    /// </summary>
    public double RoughTau(NormalScores other)
    {
        var shrinkage = Math.Max(Math.Pow(_variance * other._variance, 0.25), 0.05);
        return 2 / Math.PI * Math.Asin(Math.Tanh(Math.Atanh(0.9999 * Correlation(other)) / shrinkage) * 0.9999);
    }
}
