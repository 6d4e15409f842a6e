using System.Text.Json.Nodes;
using CopulaService.Domain;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Vines;

namespace CopulaService.Infrastructure.Documents.Vinecopulib;

/// <summary>
/// Writes a vine as vinecopulib's JSON, with its variables in the order of the perils. It never
/// approximates an edge.
/// </summary>
internal static class VinecopulibWriter
{
    public static JsonObject Write(Vine vine)
    {
        var columns = VineColumns.Of(vine);
        var (perils, order) = (vine.Perils.ToList(), columns.ConvertAll(column => column.Peril));
        var (partners, trees) = (new JsonArray(), new JsonObject());
        for (var tree = 0; tree < columns[0].Edges.Count; tree++)
        {
            var (row, copulas) = (new JsonArray(), new JsonObject());
            foreach (var (place, column) in columns.Take(columns.Count - 1 - tree).Index())
            {
                var edge = column.Edges[tree];
                var isSwapped = edge.First != column.Peril;
                row.Add(order.IndexOf(isSwapped ? edge.First : edge.Second) + 1);
                copulas[$"pc{place}"] = WriteCopula(edge, isSwapped);
            }

            partners.Add(row);
            trees[$"tree{tree}"] = copulas;
        }

        return new()
        {
            ["loglik"] = null,
            ["nobs_"] = 0,
            ["pair copulas"] = trees,
            ["structure"] = new JsonObject
            {
                ["array"] = new JsonObject
                {
                    ["d"] = order.Count,
                    ["data"] = partners,
                    ["t"] = trees.Count,
                },
                ["order"] = new JsonArray([.. order.Select(peril => perils.IndexOf(peril) + 1)]),
            },
            ["threshold"] = 0,
            ["var_types"] = Continuous(order.Count),
        };
    }

    private static JsonArray Continuous(int variables) => [.. Enumerable.Repeat("c", variables)];

    private static JsonObject WriteCopula(VineEdge edge, bool isSwapped)
    {
        var (family, values, rotation) = Translate(edge);
        if (isSwapped)
        {
            (values, rotation) = (
                family.IsAsymmetric ? [values[1], values[0], .. values[2..]] : values,
                (360 - rotation) % 360
            );
        }

        return new()
        {
            ["fam"] = family.TheirName,
            ["ll"] = null,
            ["nobs"] = 0,
            ["npars"] = values.Length,
            ["par"] = new JsonObject
            {
                ["data"] = values.Length == 0 ? null : new JsonArray([.. values]),
                ["shape"] = new JsonArray(values.Length, Math.Min(values.Length, 1)),
            },
            ["rot"] = rotation,
            ["vt"] = Continuous(2),
        };
    }

    private static (VinecopulibFamily Family, double[] Values, int Rotation) Translate(
        VineEdge edge
    )
    {
        var copula = edge.Copula.IsIndependence ? PairCopula.Independent : edge.Copula;
        var family = Find(copula.Family);
        if (family.AtZero is var (zero, simpler) && copula.Values[zero] == 0)
        {
            return Translate(
                edge with
                {
                    Copula = new(
                        CopulaCatalogue.Find(simpler, "family"),
                        [copula.Values[1 - zero]],
                        copula.Rotation
                    ),
                }
            );
        }

        double[] values = [.. copula.Values];
        foreach (
            var (value, bounds, parameter) in values.Zip(
                family.TheirBounds,
                copula.Definition.Parameters
            )
        )
        {
            if (!bounds.Contains(value))
            {
                throw Refuse(
                    "out-of-range",
                    $"vinecopulib's {family.TheirName} takes {parameter.Name} {bounds}."
                );
            }
        }

        return family.IsRotationless
            ? (family, copula.Rotation % 180 == 0 ? values : [-values[0], .. values[1..]], 0)
            : (family, values, copula.Rotation);

        VinecopulibFamily Find(string name) =>
            VinecopulibFamily.All.FirstOrDefault(entry => entry.Name == name)
            ?? throw Refuse(
                "unsupported-family",
                "vinecopulib lacks that family. "
                    + $"Refit with families from {VinecopulibFamily.Names}."
            );

        ProblemException Refuse(string code, string reason) =>
            ProblemException.Impossible(
                code,
                "format",
                $"The edge {edge} is {edge.Copula}, and {reason}"
            );
    }
}
