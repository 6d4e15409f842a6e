using MathNet.Numerics.LinearAlgebra;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>A family whose first parameter is a correlation.</summary>
internal abstract class CorrelationFamily : MatrixFamily
{
    // Below this, rounding can decide an eigenvalue's sign.
    private const double SmallestEigenvalue = 1e-12;

    public override string Dimensions =>
        $"{base.Dimensions}; a single rho must be above -1/(d - 1)";

    public override string MatrixRule => "It must be positive definite, with 1 on the diagonal.";

    public override double? Diagonal => 1;

    // With one ρ for every pair, the eigenvalues are 1 − ρ and 1 + (d − 1)ρ.
    public override JointCopula Join(ReadOnlySpan<double> parameters, int dimension)
    {
        var rho = parameters[0];
        var most = Enumerable
            .Range(2, dimension - 1)
            .LastOrDefault(d => Math.Min(1 - rho, 1 + (d - 1) * rho) > 2 * SmallestEigenvalue, 2);
        return most == dimension
            ? base.Join(parameters, dimension)
            : throw JointCopula.WrongDimension(
                $"{(most == 2 ? "2 dimensions only" : $"2 to {most} dimensions")} "
                    + "at this rho: beyond that, "
                    + "its correlation matrix is not positive definite"
            );
    }

    /// <summary>
    /// The Cholesky factor of the correlation matrix. A matrix that is not positive definite is
    /// refused.
    /// </summary>
    protected static NormalFactor Factor(PairwiseMatrix matrix)
    {
        var correlation = matrix.Map(rho => rho, diagonal: 1);
        var smallest = correlation.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum();
        return smallest > SmallestEigenvalue
            ? new(correlation.Cholesky().Factor)
            : throw ProblemException.Impossible(
                "not-positive-definite",
                matrix.Field,
                $"The matrix is not positive definite: its smallest eigenvalue is {smallest:G6}, "
                    + "and must be above 1e-12. "
                    + "Move the correlations toward 0."
            );
    }
}
