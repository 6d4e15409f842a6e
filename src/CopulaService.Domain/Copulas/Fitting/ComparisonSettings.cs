namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>How a copula's parameters are estimated.</summary>
internal enum FitMethod
{
    /// <summary>Maximum likelihood, with ties as intervals.</summary>
    Likelihood,

    /// <summary>The parameter that gives the sample's Kendall's tau.</summary>
    Tau,
}

/// <param name="Replicates">The size of the bootstrap; 0 for no test.</param>
internal sealed record ComparisonSettings(
    FamilyChoice Choice,
    FitMethod Method = FitMethod.Likelihood,
    int Replicates = 0,
    TieRule Ties = TieRule.Max,
    long Seed = 0
)
{
    public int Replicates { get; } = (int)Bounds.NonNegative.Require(Replicates, "replicates");
}
