using CopulaService.Domain;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Joint;

namespace CopulaService.Api.Features.Copulas;

/// <summary>A copula family.</summary>
/// <param name="Name">What requests give as <c>family</c>.</param>
/// <param name="Parameters">Its parameters and their ranges.</param>
/// <param name="Dimensions">The numbers of variables that it can join.</param>
/// <param name="Tails">Which extremes occur together, unrotated.</param>
/// <param name="WhenToChoose">The data that it suits.</param>
/// <param name="FittedByDefault">Whether a fit tries it when <c>families</c> is left out.</param>
internal sealed record FamilyDescription(
    string Name,
    IReadOnlyList<ParameterDescription> Parameters,
    string Dimensions,
    string Tails,
    string WhenToChoose,
    bool FittedByDefault
)
{
    public static FamilyDescription Of(CopulaFamily family) =>
        new(
            family.Name,
            [.. family.Parameters.Select(parameter => ParameterDescription.Of(parameter, family))],
            family.Dimensions,
            family.Tails,
            family.WhenToChoose,
            CopulaCatalogue.Defaults.Contains(family)
        );
}

/// <summary>A parameter of a family.</summary>
/// <param name="Name">Its key in <c>parameters</c>.</param>
/// <param name="Meaning">What it does.</param>
/// <param name="Range">The values that it may take, in words.</param>
/// <param name="Lower">The lower end of the range; null if there is none.</param>
/// <param name="Upper">The upper end of the range; null if there is none.</param>
/// <param name="Matrix">The matrix that may be given in its place; null if there is none.</param>
internal sealed record ParameterDescription(
    string Name,
    string Meaning,
    string Range,
    double? Lower,
    double? Upper,
    MatrixDescription? Matrix
)
{
    public static ParameterDescription Of(Parameter parameter, CopulaFamily family) =>
        new(
            parameter.Name,
            parameter.Meaning,
            parameter.Bounds.ToString(),
            parameter.Bounds.Lower,
            parameter.Bounds.Upper,
            family is MatrixFamily withMatrix && parameter.MatrixName is { } name
                ? new(
                    name,
                    $"A symmetric matrix of {parameter.Name} for each pair of variables. "
                        + $"{withMatrix.MatrixRule}"
                )
                : null
        );
}

/// <summary>A parameter given for each pair of variables, as a list of rows.</summary>
/// <param name="Name">Its key in <c>parameters</c>.</param>
/// <param name="Meaning">What it holds, and what it must satisfy.</param>
internal sealed record MatrixDescription(string Name, string Meaning);
