using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// Converts a user's points in the unit cube to lanes, and converts the results back.
/// </summary>
internal static class UnitPoints
{
    public static ProbabilityLanes[][] Columns(
        IReadOnlyList<IReadOnlyList<double>> points,
        int dimension
    )
    {
        var columns = Enumerable
            .Range(0, dimension)
            .Select(_ => ProbabilityLanes.Allocate(points.Count))
            .ToArray();
        for (var row = 0; row < points.Count; row++)
        {
            if (points[row].Count != dimension)
            {
                throw ProblemException.Impossible(
                    "wrong-dimension",
                    $"points[{row}]",
                    $"The point has {points[row].Count} coordinates. This copula takes {dimension}."
                );
            }

            for (var axis = 0; axis < dimension; axis++)
            {
                var u = points[row][axis];
                columns[axis].Scalars()[row] = Probability.Of(
                    Bounds.Unit.Contains(u) ? u : Bounds.Unit.Require(u, $"points[{row}][{axis}]")
                );
            }
        }

        return columns;
    }

    /// <summary>
    /// Calls the function with the index of each vector, and returns one result for each point. A
    /// result that is not finite becomes null.
    /// </summary>
    public static double?[] Tabulate(int count, Func<int, Lanes> function)
    {
        var values = Enumerable
            .Range(0, VectorsFor(count))
            .Select(function)
            .ToArray()
            .Scalars()[..count]
            .ToArray();
        return Array.ConvertAll(values, value => double.IsFinite(value) ? value : (double?)null);
    }

    public static IEnumerable<Warning> EdgeWarning(double?[] density)
    {
        if (density.Count(value => value is null) is > 0 and var count)
        {
            yield return new(
                "point-on-edge",
                $"{count} of the points, first points[{Array.IndexOf(density, null)}], "
                    + "lie on the edge of the unit cube or within 1e-100 of it. "
                    + "The density, and conditioning on such a coordinate, have no value there and "
                    + "are null."
            );
        }
    }
}
