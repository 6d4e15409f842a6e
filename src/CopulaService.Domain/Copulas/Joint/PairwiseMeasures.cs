using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Joint;

/// <summary>
/// The dependence of every pair of variables, as matrices with 1 on the diagonal.
/// </summary>
/// <param name="KendallTau">Kendall's tau.</param>
/// <param name="SpearmanRho">Spearman's rho.</param>
/// <param name="LowerTail">
/// The limiting chance that one value is small, given that the other is.
/// </param>
/// <param name="UpperTail">
/// The limiting chance that one value is large, given that the other is.
/// </param>
internal sealed record PairwiseMeasures(
    double[][] KendallTau,
    double[][] SpearmanRho,
    double[][] LowerTail,
    double[][] UpperTail
)
{
    /// <summary>
    /// The rough processor time of <see cref="Of"/>. Spearman's rho may need an integral for each
    /// distinct pair.
    /// </summary>
    public static double RoughSeconds(JointCopula copula) => 1e-3 * DistinctMargins(copula).Length;

    public static PairwiseMeasures Of(JointCopula copula, Work work)
    {
        var kernels = DistinctMargins(copula);
        return new(
            Tabulate(pair => pair.KendallTau),
            Tabulate(pair => pair.SpearmanRho),
            Tabulate(pair => pair.LowerTail),
            Tabulate(pair => pair.UpperTail)
        );

        double[][] Tabulate(Func<RotatedKernel, double> measure)
        {
            var values = kernels
                .Zip(
                    work.Select(kernels, kernel =>
                        measure(new(kernel, copula.IsReflected ? 180 : 0))
                    )
                )
                .ToDictionary();
            var variables = Enumerable.Range(0, copula.Dimension);
            return
            [
                .. variables.Select(i =>
                    variables.Select(j => i == j ? 1 : values[copula.Margin(i, j)]).ToArray()
                ),
            ];
        }
    }

    /// <summary>The value that every pair shares; null if they differ.</summary>
    public static double? Common(double[][] matrix) =>
        JointCopula
            .Pairs(matrix.Length)
            .All(pair => matrix[pair.First][pair.Second] == matrix[0][1])
            ? matrix[0][1]
            : null;

    private static PairKernel[] DistinctMargins(JointCopula copula) =>
        [
            .. JointCopula
                .Pairs(copula.Dimension)
                .Select(pair => copula.Margin(pair.First, pair.Second))
                .Distinct(),
        ];
}
