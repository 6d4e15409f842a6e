using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>
/// A user's copula of two or more variables, validated: either a pair or a joint copula.
/// </summary>
internal sealed record AnyCopula
{
    private AnyCopula(PairCopula? pair, JointCopula? joint) => (Pair, Joint) = (pair, joint);

    /// <summary>The copula if it has two variables, and otherwise null.</summary>
    public PairCopula? Pair { get; }

    /// <summary>The copula if it has three or more variables, and otherwise null.</summary>
    public JointCopula? Joint { get; }

    public int Dimension => Joint?.Dimension ?? 2;

    /// <summary>The rough processor time of drawing a row.</summary>
    public double DrawSeconds => Joint?.DrawSeconds ?? 1e-7;

    /// <summary>The rough processor time of evaluating every function at one point.</summary>
    public double PointSeconds => Joint?.PointSeconds ?? 2e-6;

    /// <summary>Builds a copula with the same parameters for every pair of variables.</summary>
    public static AnyCopula Of(
        CopulaFamily family,
        IReadOnlyDictionary<string, double> parameters,
        int dimension,
        int rotation = 0
    )
    {
        var values = Parameter.Read(family.Name, family.Parameters, parameters);
        return dimension is >= 2 and <= JointCopula.MaxDimension
            ? Of(family, values, dimension, rotation, () => family.Join(values, dimension))
            : throw ProblemException.Impossible(
                "wrong-dimension",
                "dimension",
                $"{dimension} is out of range. No copula here has over {JointCopula.MaxDimension}, "
                    + $"and the dimensions of {family.Name} are {family.Dimensions}."
            );
    }

    /// <summary>
    /// Builds a copula in which one parameter is a matrix, with a value for each pair of variables.
    /// A 2 by 2 matrix gives the pair copula at its off-diagonal value.
    /// </summary>
    public static AnyCopula Of(
        MatrixFamily family,
        IReadOnlyDictionary<string, double> parameters,
        double[][] rows,
        int? dimension = null,
        int rotation = 0
    )
    {
        var pairwise = family.Pairwise;
        if (parameters.ContainsKey(pairwise.Name))
        {
            throw ProblemException.Malformed(
                "conflicting-fields",
                $"parameters.{pairwise.Name}",
                $"Give {pairwise.Name} or {pairwise.MatrixName}, not both."
            );
        }

        var matrix = PairwiseMatrix.Read(pairwise, rows, family.Diagonal);
        if (dimension is not null && dimension != matrix.Dimension)
        {
            throw ProblemException.Impossible(
                "wrong-dimension",
                "dimension",
                $"{pairwise.MatrixName} has {matrix.Dimension} rows. "
                    + "Give that, or leave this field out."
            );
        }

        var values = Parameter.Read(
            family.Name,
            family.Parameters,
            new Dictionary<string, double>(parameters) { [pairwise.Name] = matrix[0, 1] }
        );
        return Of(family, values, matrix.Dimension, rotation, () => family.Join(values, matrix));
    }

    /// <summary>
    /// Exact draws, strictly inside the unit cube. They depend on the seed alone.
    /// </summary>
    public DrawTable Draw(int count, long seed, Work work) =>
        Pair is null
            ? JointSampler.Draw(Joint!, count, seed, work)
            : PairSampler.Draw(Pair, count, seed, work);

    private static AnyCopula Of(
        CopulaFamily family,
        double[] values,
        int dimension,
        int rotation,
        Func<JointCopula> join
    )
    {
        if (dimension == 2)
        {
            return new(new(family, values, rotation), null);
        }

        if (PairCopula.RequireRotation(rotation, "rotation") % 180 != 0)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "rotation",
                $"Only a copula of two variables has rotation {rotation}. Give 0 or 180."
            );
        }

        var joint = join();
        return new(
            null,
            rotation == 0 || joint.IsRadiallySymmetric ? joint : new SurvivalCopula(joint)
        );
    }
}
