using CopulaService.Domain.Copulas.Families;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CopulaService.Domain.Copulas.ExtremeValue;

/// <summary>
/// The Hüsler-Reiss copula of three or more variables. Its storm profiles (see
/// <see cref="SpectralCopula"/>) are e^W, where W is normal with the variogram
/// Γᵢⱼ = Var(Wᵢ − Wⱼ) = 4/θᵢⱼ².
/// </summary>
internal sealed class HuslerReissCopula : SpectralCopula
{
    // A smaller θ is raised to this, so that Γ stays finite. That changes no digit of the copula,
    // because the upper tail coefficient is already as small as 2Φ(−50).
    private const double SmallestTheta = 0.02;

    private static readonly Gaussian Link = new();

    private readonly double[,] _variogram;
    private readonly NormalFactor _factor;

    public HuslerReissCopula(PairwiseMatrix thetas, Func<int, int, PairKernel> pairs)
        : base(thetas.Dimension, pairs)
    {
        var variogram = thetas.Map(
            theta => 4 / Math.Pow(Math.Max(theta, SmallestTheta), 2),
            diagonal: 0
        );
        (_variogram, _factor) = (variogram.ToArray(), Factor(variogram, thetas.Field));
    }

    public override Lanes? Cdf(ReadOnlySpan<ProbabilityLanes> points) =>
        CdfOfThree(points, (site, first, second) =>
        {
            var (a, b) = (_variogram[site, first], _variogram[site, second]);
            return Link.Bind([
                Gaussian.Inside((a + b - _variogram[first, second]) / (2 * Math.Sqrt(a * b))),
            ]);
        });

    protected override void DrawLogProfile(RandomStream random, int site, Span<Lanes> logProfile)
    {
        _factor.Draw(random, logProfile);
        var atSite = logProfile[site];
        for (var i = 0; i < logProfile.Length; i++)
        {
            logProfile[i] -= atSite + _variogram[site, i] / 2;
        }
    }

    // Subtracting the mean of its components from W gives the covariance −PΓP/2, where P is the
    // centring matrix. That covariance is singular, so Cholesky's method would fail. The triangular
    // factor is built from the eigenvectors instead.
    private static NormalFactor Factor(Matrix<double> variogram, string field)
    {
        var size = variogram.RowCount;
        var means = variogram.RowSums() / size;
        var mean = means.Sum() / size;
        var spectrum = variogram
            .MapIndexed((i, j, value) => (means[i] + means[j] - mean - value) / 2, Zeros.Include)
            .Evd(Symmetricity.Symmetric);
        var eigenvalues = spectrum.D.Diagonal();

        // One eigenvalue is always 0, and its rounding error grows with the size.
        if (eigenvalues.Minimum() < -1e-13 * size * eigenvalues.Maximum())
        {
            throw ProblemException.Impossible(
                "not-conditionally-negative-definite",
                field,
                "The matrix of 4/theta², with a zero diagonal, is not conditionally negative "
                    + "definite: the covariance that it implies "
                    + $"has the smallest eigenvalue {eigenvalues.Minimum():G6}. "
                    + "Two variables that both depend strongly on a third must "
                    + "depend on each other, so bring the values closer together."
            );
        }

        var root =
            spectrum.EigenVectors
            * Matrix<double>.Build.DenseOfDiagonalVector(
                eigenvalues.Map(e => Math.Sqrt(Math.Max(e, 0)))
            );
        return new(root.Transpose().QR(QRMethod.Full).R.Transpose());
    }
}
