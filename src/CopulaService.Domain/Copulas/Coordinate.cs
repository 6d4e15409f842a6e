using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// One argument u of a pair copula, with up to two values that the family computes from u alone.
/// <c>Score</c> is the main one, such as a logarithm or a normal quantile, and <c>Companion</c> is
/// the second. A fit computes them once and reuses them for every parameter that it tries.
/// </summary>
internal readonly struct Coordinate(
    ProbabilityLanes u,
    Lanes score = default,
    Lanes companion = default
)
{
    public readonly ProbabilityLanes U = u;
    public readonly Lanes Score = score;
    public readonly Lanes Companion = companion;
}
