using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas;

/// <summary>
/// One argument of a pair copula, with what its family derives from that argument alone, such as a
/// logarithm or a normal score. A fit prepares these once and tries many parameters on them.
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
