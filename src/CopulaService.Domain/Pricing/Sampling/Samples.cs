using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>What a sampled number is.</summary>
internal enum SampleScale
{
    /// <summary>An annual loss, which is 0 without a claim.</summary>
    Loss,

    /// <summary>The copula's own value, strictly between 0 and 1.</summary>
    Uniform,
}

/// <summary>Draws of a model, one column for each of its perils.</summary>
/// <param name="Weights">
/// The rows' weights, with mean 1; null when the rows are exact draws.
/// </param>
internal sealed record Samples(DrawTable Table, double[]? Weights, IReadOnlyList<Warning> Warnings);
