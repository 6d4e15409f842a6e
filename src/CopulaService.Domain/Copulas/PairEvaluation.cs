using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// A pair copula's functions at given points (u1, u2). An entry is null where the function has no
/// value.
/// </summary>
internal sealed record PairEvaluation(
    double?[] Cdf,
    double?[] Density,
    double?[] H1,
    double?[] H2,
    double?[] H1Inverse,
    double?[] H2Inverse,
    IReadOnlyList<Warning> Warnings
)
{
    public static PairEvaluation Of(PairCopula copula, IReadOnlyList<IReadOnlyList<double>> points)
    {
        var columns = UnitPoints.Columns(points, dimension: 2);
        var kernel = copula.Kernel;
        var firsts = Array.ConvertAll(columns[0], kernel.First);
        var seconds = Array.ConvertAll(columns[1], kernel.Second);
        var result = new PairEvaluation(
            Tabulate(
                (i, u, v) =>
                    Where(
                        u.IsEnd | v.IsEnd,
                        Min(Exact(u), Exact(v)),
                        kernel.Cdf(firsts[i], seconds[i])
                    )
            ),
            Tabulate(
                (i, u, v) =>
                    Where(
                        u.IsEnd | v.IsEnd,
                        double.NaN,
                        Exp(kernel.LogDensity(firsts[i], seconds[i]))
                    )
            ),
            Tabulate((i, u, v) => Conditional(u, v, kernel.H1(firsts[i], seconds[i]))),
            Tabulate((i, u, v) => Conditional(v, u, kernel.H2(firsts[i], seconds[i]))),
            Tabulate((i, u, w) => Conditional(u, w, kernel.InverseH1(firsts[i], w))),
            Tabulate((i, w, v) => Conditional(v, w, kernel.InverseH2(w, seconds[i]))),
            []
        );
        return result with { Warnings = [.. UnitPoints.EdgeWarning(result.Density)] };

        double?[] Tabulate(Func<int, ProbabilityLanes, ProbabilityLanes, Lanes> function) =>
            UnitPoints.Tabulate(points.Count, i => function(i, columns[0][i], columns[1][i]));
    }

    // Every conditional cdf is 0 at 0 and 1 at 1. Otherwise, conditioning on exactly 0 or 1 is
    // defined only as a limit, so it gives NaN.
    private static Lanes Conditional(
        ProbabilityLanes given,
        ProbabilityLanes argument,
        ProbabilityLanes result
    ) => Where(argument.IsEnd, Exact(argument), Where(given.IsEnd, double.NaN, Exact(result)));

    private static Lanes Exact(ProbabilityLanes u) => Where(u.IsEnd & ~u.IsUpper, 0, u.Value);
}
