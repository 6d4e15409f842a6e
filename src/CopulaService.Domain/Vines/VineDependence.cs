using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The dependence of every pair of perils under a vine, as matrices in the order of its perils. A
/// pair joined in the first tree, or by no chain of edges at all, is exact; the others are
/// integrated over Sobol points.
/// </summary>
/// <param name="UpperTail">
/// P(both above their 0.99 quantiles)/0.01, which is 0.01 under independence.
/// </param>
/// <param name="LowerTail">P(both below their 0.01 quantiles)/0.01.</param>
internal sealed record VineDependence(
    double[][] KendallTau,
    double[][] UpperTail,
    double[][] LowerTail
)
{
    public const double TailShare = 0.01;

    public static int PointsFor(int perils) => perils <= 16 ? 65_536 : 16_384;

    public static VineDependence Of(Vine vine, Work work, int? points = null)
    {
        var blocks = (points ?? PointsFor(vine.Count)) / VineSampler.BlockRows;
        var perils = Enumerable.Range(0, vine.Count).ToList();
        var ranks = work.Select(Uniforms(vine, blocks), column => Codes.Of(column));
        var upper = work.Select(perils, lead =>
            SharesInTail(vine, lead, Restriction.Top(TailShare), blocks)
        );
        var lower = work.Select(perils, lead =>
            SharesInTail(vine, lead, new(Probability.Zero, Probability.Of(TailShare)), blocks)
        );
        var components = perils.ConvertAll(vine.ComponentOf);
        var pairs = Link.Among(perils, default).ToList();
        var measures = pairs
            .Zip(work.Select(pairs, pair =>
                {
                    var (a, b) = (pair.First, pair.Second);
                    return !components[a].Contains(b) ? new Measures(0, TailShare, TailShare)
                        : vine.Links.FirstOrDefault(link => link.Span == pair.Span)
                            is { Span.Count: 2 } link
                            ? Exact(vine, link)
                        : new(
                            Kendall.Tau(ranks[a], ranks[b]),
                            (upper[a][b] + upper[b][a]) / 2,
                            (lower[a][b] + lower[b][a]) / 2
                        );
                }))
            .ToDictionary(pair => pair.First.Span, pair => pair.Second);
        var order = vine.PositionsInOrder;
        return new(Matrix(m => m.Tau), Matrix(m => m.Upper), Matrix(m => m.Lower));

        double[][] Matrix(Func<Measures, double> measure) =>
            Array.ConvertAll(order, a =>
                Array.ConvertAll(order, b => a == b ? 1 : measure(measures[PerilSet.Of(a, b)]))
            );
    }

    private static Measures Exact(Vine vine, Link link)
    {
        if (vine.KernelOf(link, link.First) is not { } kernel)
        {
            return new(0, TailShare, TailShare);
        }

        var bothAbove = 2 * TailShare - 1 + Diagonal(Probability.OfComplement(TailShare));
        return new(
            kernel.KendallTau,
            Math.Max(bothAbove, 0) / TailShare,
            Diagonal(Probability.Of(TailShare)) / TailShare
        );

        double Diagonal(Probability u) => kernel.Cdf(kernel.First(u), kernel.Second(u)).First();
    }

    private static double[][] Uniforms(Vine vine, int blocks)
    {
        var sampler = new VineSampler(new DrawPlan(vine, []));
        var points = new SobolSequence(new RandomStream(0));
        var columns = vine.Names.Select(_ => new double[blocks * VineSampler.BlockRows]).ToArray();
        for (var block = 0; block < blocks; block++)
        {
            sampler.FillInnovations(points, block);
            sampler.Draw();
            for (var peril = 0; peril < vine.Count; peril++)
            {
                var row = block * VineSampler.BlockRows;
                foreach (var u in sampler.Uniforms(peril).Scalars())
                {
                    columns[peril][row++] = u.Value;
                }
            }
        }

        return columns;
    }

    // For each peril, P(it is in the tail | the lead peril is in the tail).
    private static double[] SharesInTail(Vine vine, int lead, Restriction tail, int blocks)
    {
        var sampler = new VineSampler(new DrawPlan(vine, [lead]));
        var points = new SobolSequence(new RandomStream(lead));
        var restrictions = new Restriction?[vine.Count];
        restrictions[lead] = tail;
        var unusedWeights = new Lanes[VineSampler.BlockVectors];
        var hits = new double[vine.Count];
        for (var block = 0; block < blocks; block++)
        {
            sampler.FillInnovations(points, block);
            sampler.Draw(VineSampler.BlockVectors, restrictions, unusedWeights);
            for (var peril = 0; peril < vine.Count; peril++)
            {
                foreach (var u in sampler.Uniforms(peril))
                {
                    hits[peril] += (
                        (u - tail.Lower > 0) & (tail.Upper - u > 0) & Lanes.One
                    ).Total();
                }
            }
        }

        return Array.ConvertAll(hits, count => count / (blocks * VineSampler.BlockRows));
    }

    private sealed record Measures(double Tau, double Upper, double Lower);
}
