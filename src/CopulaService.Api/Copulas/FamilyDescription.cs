using CopulaService.Domain.Copulas;

namespace CopulaService.Api.Copulas;

/// <summary>A copula family.</summary>
/// <param name="Name">What requests give as <c>family</c>.</param>
/// <param name="Parameters">Its parameters and their ranges.</param>
/// <param name="Dimensions">The numbers of variables that it can join.</param>
/// <param name="Tails">Which extremes occur together, unrotated.</param>
/// <param name="WhenToChoose">The data that it suits.</param>
/// <param name="FittedByDefault">Whether a fit tries it when <c>families</c> is left out.</param>
internal sealed record FamilyDescription(
    string Name, IReadOnlyList<ParameterDescription> Parameters, string Dimensions, string Tails, string WhenToChoose, bool FittedByDefault)
{
    public static FamilyDescription Of(CopulaFamily family) => new(
        family.Name,
        [.. family.Parameters.Select(
            p => new ParameterDescription(p.Name, p.Meaning, p.Bounds.ToString(), p.Bounds.Lower, p.Bounds.Upper))],
        "2",
        family.Tails,
        family.WhenToChoose,
        CopulaCatalogue.Defaults.Contains(family));
}

/// <summary>A parameter of a family.</summary>
/// <param name="Name">Its key in <c>parameters</c>.</param>
/// <param name="Meaning">What it does.</param>
/// <param name="Range">The values that it may take, in words.</param>
/// <param name="Lower">The lower end of the range; null if there is none.</param>
/// <param name="Upper">The upper end of the range; null if there is none.</param>
internal sealed record ParameterDescription(string Name, string Meaning, string Range, double? Lower, double? Upper);
