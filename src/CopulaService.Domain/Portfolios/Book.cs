using CopulaService.Domain.Distributions;
using CopulaService.Domain.Pricing;

namespace CopulaService.Domain.Portfolios;

/// <summary>Like policies under common terms. Arrays are by the perils' positions.</summary>
internal sealed class Book
{
    public Book(VineModel model, int policies, Terms terms, IReadOnlyDictionary<string, MarginalOverride>? marginals)
    {
        Policies = (int)new Bounds(1, double.PositiveInfinity).Require(policies, "policies");
        Marginals = model.Resolve(marginals);
        Covers = terms.PerilCovers(model.Vine, Marginals);
        Policy = terms.Policy;
        ExpectedClaims = Marginals.Sum(marginal => marginal.ClaimProbability);
    }

    public int Policies { get; }

    public Marginal[] Marginals { get; }

    public Cover[] Covers { get; }

    public Cover Policy { get; }

    /// <summary>Σpⱼ for one policy.</summary>
    public double ExpectedClaims { get; }
}
