using System.Text.Json;
using System.Text.Json.Serialization;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Joint;

namespace CopulaService.Domain.Models.Documents;

/// <summary>A copula. GET /v1/copulas/families lists the families and their parameters.</summary>
/// <param name="Family">The family's name, such as gumbel.</param>
/// <param name="Rotation">
/// 0, 90, 180 or 270 degrees. 180 swaps the tails; 90 and 270 make a pair's dependence negative.
/// </param>
/// <param name="Parameters">The family's parameters by name, such as {"theta": 1.6}.</param>
/// <param name="Dimension">
/// The number of variables: by default 2, or the size of a matrix among the parameters.
/// </param>
internal sealed record CopulaSpec(
    string Family,
    int Rotation = 0,
    IReadOnlyDictionary<string, JsonElement>? Parameters = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Dimension = null
)
{
    public static CopulaSpec Of(PairCopula copula) =>
        new(copula.Family, copula.Rotation, ParameterValues.Of(copula.Parameters));

    public PairCopula ToPair() =>
        (Dimension is null or 2 ? ToCopula().Pair : null)
        ?? throw ProblemException.Impossible(
            "wrong-dimension",
            "dimension",
            "A copula of two variables is needed here."
        );

    public AnyCopula ToCopula()
    {
        var family = CopulaCatalogue.Find(Family, "family");
        string[] matrixNames =
        [
            .. family.Parameters.Select(parameter => parameter.MatrixName).OfType<string>(),
        ];
        Parameter.RequireKnown(
            Family,
            family.Parameters,
            Parameters?.Keys.Except(matrixNames) ?? []
        );
        var numbers = ParameterValues.Numbers(Parameters, matrixNames);
        return
            family is MatrixFamily withMatrix
            && ParameterValues.Matrix(Parameters, matrixNames[0]) is { } rows
            ? AnyCopula.Of(withMatrix, numbers, rows, Dimension, Rotation)
            : AnyCopula.Of(family, numbers, Dimension ?? 2, Rotation);
    }
}
