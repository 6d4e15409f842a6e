namespace CopulaService.Domain.Pricing;

/// <summary>The rows that a model is fitted to, and so describes.</summary>
public enum Population
{
    /// <summary>Every policy, claim or not.</summary>
    All,

    /// <summary>Only those with a loss on both of two perils.</summary>
    BothPositive,
}
