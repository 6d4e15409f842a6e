using System.Runtime.Intrinsics;

namespace CopulaService.Domain.Statistics;

/// <summary>
/// The normal scores Φ⁻¹(u) of a column's rows, scaled so that the dot product of two columns is
/// their correlation. That correlation is the score test for a Gaussian copula on interval data.
/// Unlike the sample's tau, it still detects dependence well when most values are tied at zero.
/// </summary>
internal sealed class NormalScores
{
    // Single precision is enough for choosing a tree, and it halves the memory of the step of a fit
    // that needs the most.
    private readonly float[] _unitVector;

    public NormalScores(IntervalColumn column, RowWeights weights)
    {
        var (byCode, codes, values) = (column.NormalScores(), column.Codes.OfRow, weights.Values);
        _unitVector = new float[VectorsFor(codes.Length) * Width];
        var (sum, sumOfSquares) = (0.0, 0.0);
        for (var row = 0; row < codes.Length; row++)
        {
            double score = _unitVector[row] = byCode[codes[row]];
            (sum, sumOfSquares) = (
                sum + values[row] * score,
                sumOfSquares + values[row] * score * score
            );
        }

        var mean = sum / weights.Rows;
        Variance = Math.Max(sumOfSquares / weights.Rows - mean * mean, 1e-30);
        var scale = 1 / Math.Sqrt(Variance * weights.Rows);
        for (var row = 0; row < codes.Length; row++)
        {
            var root = values[row] == 1 ? 1 : Math.Sqrt(values[row]);
            _unitVector[row] = (float)((_unitVector[row] - mean) * root * scale);
        }
    }

    /// <summary>
    /// The variance of the scores. It is about 1 if all values are points, and less if there are
    /// intervals, because each is replaced by its mean.
    /// </summary>
    public double Variance { get; }

    public ScoreCorrelation With(NormalScores other)
    {
        var sum = Lanes.Zero;
        for (var row = 0; row < _unitVector.Length; row += Width)
        {
            sum = Fma(Widened(row), other.Widened(row), sum);
        }

        return new(Math.Clamp(sum.Total(), -1, 1), Variance, other.Variance);
    }

    private Lanes Widened(int row) =>
        Vector512.WidenLower(Vector256.Create(_unitVector, row).ToVector512Unsafe());
}
