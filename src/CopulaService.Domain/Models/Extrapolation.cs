using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Models;

/// <summary>
/// Which measures of each pair the losses cannot show, in the order of the perils. Years with no
/// claim all look alike, so a measure that ranks them comes from the shape of the family alone.
/// </summary>
/// <param name="KendallTau">
/// True where either peril has no claim in over a fifth of its years.
/// </param>
/// <param name="LowerTail">
/// True where either peril has no claim in all of its best 1% of years.
/// </param>
internal sealed record Extrapolation(bool[][] KendallTau, bool[][] LowerTail)
{
    private const double ZerosThatHideTau = 0.2;
    private const double ZerosThatHideLowerTail = 0.01;

    public static Extrapolation Of(VineModel model)
    {
        return new(Matrix(HidesTau), Matrix(HidesLowerTail));

        bool[][] Matrix(Func<VineModel, string, string, bool> hides) =>
            [
                .. model.Vine.Perils.Select(
                    bool[] (a) => [.. model.Vine.Perils.Select(b => a != b && hides(model, a, b))]
                ),
            ];
    }

    public static bool HidesTau(VineModel model, string first, string second) =>
        MostZeros(model, first, second) > ZerosThatHideTau;

    public static bool HidesLowerTail(VineModel model, string first, string second) =>
        MostZeros(model, first, second) > ZerosThatHideLowerTail;

    private static double MostZeros(VineModel model, params string[] perils) =>
        perils.Max(peril => 1 - (model.Marginals.GetValueOrDefault(peril)?.ClaimProbability ?? 1));
}
