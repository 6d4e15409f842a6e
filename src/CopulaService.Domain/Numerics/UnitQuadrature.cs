namespace CopulaService.Domain.Numerics;

/// <summary>
/// The tanh-sinh rule on (0, 1). Its nodes crowd toward both ends, so an integrand may be steep or
/// singular there.
/// </summary>
internal static class UnitQuadrature
{
    private static readonly (ProbabilityLanes Nodes, Lanes Weights)[] FineRule = Rule(64);
    private static readonly (ProbabilityLanes Nodes, Lanes Weights)[] SquareRule = Rule(20);

    public static double Integrate(Func<ProbabilityLanes, Lanes> integrand) =>
        Sum(FineRule, integrand);

    /// <summary>The integral over the unit square.</summary>
    public static double Integrate(Func<ProbabilityLanes, ProbabilityLanes, Lanes> integrand)
    {
        var total = 0.0;
        foreach (var (nodes, weights) in SquareRule)
        {
            for (var lane = 0; lane < Width; lane++)
            {
                var outer = new Probability(nodes.Folded[lane]);
                total += weights[lane] * Sum(SquareRule, inner => integrand(outer, inner));
            }
        }

        return total;
    }

    private static double Sum(
        (ProbabilityLanes Nodes, Lanes Weights)[] rule,
        Func<ProbabilityLanes, Lanes> integrand
    )
    {
        var sum = Lanes.Zero;
        foreach (var (nodes, weights) in rule)
        {
            sum = Fma(integrand(nodes), weights, sum);
        }

        return sum.Total();
    }

    // logit u = π sinh t, at equal steps of t over ±3.6, which comes within 1e-25 of each end.
    private static (ProbabilityLanes Nodes, Lanes Weights)[] Rule(int vectors)
    {
        const double reach = 3.6;
        var step = 2 * reach / (vectors * Width);
        return
        [
            .. Enumerable
                .Range(0, vectors)
                .Select(vector =>
                {
                    var growth = Exp((LaneIndices + (vector * Width + 0.5)) * step - reach);
                    var nodes = ProbabilityLanes.OfLogit(Math.PI / 2 * (growth - 1 / growth));
                    return (
                        nodes,
                        step * Math.PI / 2 * (growth + 1 / growth) * nodes.Value * nodes.Complement
                    );
                }),
        ];
    }
}
