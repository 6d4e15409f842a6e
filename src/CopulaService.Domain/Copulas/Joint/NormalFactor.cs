using CopulaService.Domain.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>A normal vector with covariance LLᵀ, for a lower triangular L.</summary>
internal sealed class NormalFactor(Matrix<double> lower)
{
    private readonly double[][] _rows = lower.ToRowArrays();

    public int Dimension => _rows.Length;

    /// <summary>ln det L.</summary>
    public double LogDeterminant { get; } = lower.Diagonal().Sum(Math.Log);

    public void Draw(RandomStream random, Span<Lanes> scores)
    {
        foreach (ref var score in scores)
        {
            score = random.NextNormal();
        }

        // This multiplies by L in place. It starts at the last row, so that each row reads only
        // scores that have not been overwritten.
        for (var i = scores.Length - 1; i >= 0; i--)
        {
            scores[i] = Dot(_rows[i], scores[..(i + 1)]);
        }
    }

    /// <summary>|L⁻¹x|², by forward substitution, which overwrites x.</summary>
    public Lanes SquaredRadius(Span<Lanes> scores)
    {
        var sum = Lanes.Zero;
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = (scores[i] - Dot(_rows[i], scores[..i])) / _rows[i][i];
            sum = Fma(scores[i], scores[i], sum);
        }

        return sum;
    }

    private static Lanes Dot(double[] row, ReadOnlySpan<Lanes> scores)
    {
        var sum = Lanes.Zero;
        for (var j = 0; j < scores.Length; j++)
        {
            sum = Fma(scores[j], row[j], sum);
        }

        return sum;
    }
}
