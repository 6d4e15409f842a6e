using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// How the dependent edges of one vine differ from another's. An independent edge counts as absent.
/// </summary>
internal sealed record VineChanges(
    IReadOnlyList<VineEdge> Added,
    IReadOnlyList<VineEdge> Removed,
    IReadOnlyList<(VineEdge From, VineEdge To)> Changed
)
{
    public static VineChanges Between(Vine from, Vine to)
    {
        var (before, after) = (Dependent(from), Dependent(to));
        return new(
            after.FindAll(edge => !before.Exists(old => IsSamePlace(old, edge))),
            before.FindAll(old => !after.Exists(edge => IsSamePlace(old, edge))),
            [
                .. before.SelectMany(old =>
                    after
                        .Where(edge => IsSamePlace(old, edge) && !IsSameCopula(old, edge))
                        .Select(edge => (old, edge))
                ),
            ]
        );
    }

    private static List<VineEdge> Dependent(Vine vine) =>
        [.. vine.Edges.Where(edge => !edge.Copula.IsIndependence)];

    private static bool IsSamePlace(VineEdge a, VineEdge b) =>
        ((a.First, a.Second) == (b.First, b.Second) || (a.First, a.Second) == (b.Second, b.First))
        && a.Given.SequenceEqual(b.Given);

    // Compares densities and not parameters, because one copula can be written in several ways. For
    // example, swapping its perils turns a rotation of 90° into 270°.
    private static bool IsSameCopula(VineEdge a, VineEdge b)
    {
        var random = new RandomStream(0);
        var (u, v) = (random.NextLanes(), random.NextLanes());
        var (first, second) = (
            LogDensity(a.Copula.Kernel),
            LogDensity(a.First == b.First ? b.Copula.Kernel : b.Copula.Kernel.Transposed)
        );
        return a.Copula.Family == b.Copula.Family && !Any(Abs(first - second) > 1e-12);

        Lanes LogDensity(RotatedKernel kernel) =>
            kernel.LogDensity(kernel.First(u), kernel.Second(v));
    }
}
