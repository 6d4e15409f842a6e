using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Uncertainty;

/// <summary>The intervals of one pair's measures of dependence. Each is [low, high].</summary>
/// <param name="Perils">The pair.</param>
/// <param name="JointClaims">The number of rows of the data in which both claimed.</param>
/// <param name="JointClaimRatio">For jointClaimRatio.</param>
/// <param name="UpperTail">For upperTail.</param>
/// <param name="KendallTau">For kendallTau.</param>
/// <param name="LowerTail">For lowerTail.</param>
internal sealed record PairIntervals(
    IReadOnlyList<string> Perils,
    int JointClaims,
    double?[]? JointClaimRatio,
    double?[]? UpperTail,
    double?[]? KendallTau,
    double?[]? LowerTail
)
{
    /// <param name="precise">The model's own measures.</param>
    /// <param name="rough">The model's rough measures, and then each replicate's.</param>
    public static List<PairIntervals> AllOf(
        IReadOnlyList<string> perils,
        PairMeasures precise,
        IReadOnlyList<PairMeasures> rough,
        IReadOnlyList<JointRate> observed,
        double confidence
    )
    {
        var counts = observed.ToDictionary(rate => (rate.First, rate.Second), rate => rate.Rows);
        return
        [
            .. Link.Among([.. Enumerable.Range(0, perils.Count)], default)
                .Select(pair => Of(pair.First, pair.Second)),
        ];

        PairIntervals Of(int a, int b)
        {
            var figures = new ReplicateFigures(
                [.. rough.Select(measures => measures.Of(a, b))],
                confidence
            );
            var values = precise.Of(a, b);
            return new(
                [perils[a], perils[b]],
                counts.GetValueOrDefault((perils[a], perils[b])),
                figures.Interval(0, new(values[0]), neutral: 1),
                figures.Interval(1, new(values[1]), VineDependence.TailShare, Bounds.Unit),
                figures.Interval(2, new(values[2]), neutral: 0, new(-1, 1)),
                figures.Interval(3, new(values[3]), VineDependence.TailShare, Bounds.Unit)
            );
        }
    }
}

/// <summary>
/// Every pair's measures under one model, as matrices in the order of its perils.
/// </summary>
internal sealed record PairMeasures(VineDependence Dependence, double?[][] JointClaimRatios)
{
    public const int RoughPoints = 4096;

    public static PairMeasures Rough(VineModel model, Work work) =>
        new(
            VineDependence.Of(model.Vine, work, RoughPoints),
            Fitting.JointClaimRatios.Of(model, work, RoughPoints)
        );

    public double[] Of(int a, int b) =>
        [
            JointClaimRatios[a][b] ?? double.NaN,
            Dependence.UpperTail[a][b],
            Dependence.KendallTau[a][b],
            Dependence.LowerTail[a][b],
        ];
}
