using CopulaService.Domain.Distributions;
using CopulaService.Domain.Distributions.Compound;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Portfolios;

/// <summary>The claims of each policy on one compound peril.</summary>
/// <param name="Marginal">Gives the family of the counts, and the claim size before
/// scaling.</param>
/// <param name="Of">Gives each policy's figures, from its index.</param>
/// <param name="HasTerms">Whether any policy has a deductible or a limit on each claim.</param>
internal sealed record CompoundPolicies(
    Marginal Marginal,
    Func<int, CompoundClasses.Policy> Of,
    bool HasTerms
);

/// <summary>
/// One compound peril in a book whose policies have their own counts, claim sizes or per-claim
/// terms. A table of totals for each policy would not fit in memory, so policies that are nearly
/// alike share one, made for their average. Each policy keeps its own claim probability, and its
/// totals are rescaled to keep its own mean. A book with few kinds of policy has a class for each.
/// </summary>
internal sealed class CompoundClasses
{
    private const int MostClasses = 1024;
    private const double NarrowestClass = 0.002;

    // Counts below this, and deductibles below this share of a claim, barely change the shape.
    private const double SmallCount = 0.001;
    private const double SmallDeductible = 0.01;

    private readonly Distribution _size;
    private readonly Frequency _frequency;
    private readonly int[] _classes;
    private readonly CompoundTotal[] _totals;
    private readonly double[] _factors;

    /// <param name="policyOf">Gives each policy's figures, from its index.</param>
    public CompoundClasses(Marginal marginal, int policies, Func<int, Policy> policyOf)
    {
        (_size, _frequency) = (marginal.ClaimSize!, marginal.Frequency!);
        var shapes = new Shape[policies];
        (Chances, _factors) = (new double[policies], new double[policies]);
        for (var index = 0; index < policies; index++)
        {
            var policy = policyOf(index);
            var claim = new PaidClaim(
                _size,
                policy.Deductible / policy.Scale,
                policy.Limit / policy.Scale
            );
            var paid = _frequency.WithMean(policy.Count * claim.Share, "portfolio.exposure");
            shapes[index] = new(paid.Mean, claim.Deductible, claim.Limit);
            Chances[index] = paid.Chance;
            _factors[index] = paid.Mean > 0 ? policy.Scale * Magnitude(paid, claim) : 0;
        }

        _classes = new int[policies];
        var width = NarrowestClass;
        var smallDeductible =
            SmallDeductible * _size.LayerMean(0, _size.Quantile(Probability.Of(0.9)));
        while (!TryClassify(shapes, width, smallDeductible))
        {
            width *= 1.25;
        }

        var (averages, lattices) = (Averages(shapes), new LatticeCache());
        var (counts, claims) = (
            Array.ConvertAll(averages, shape =>
                _frequency.WithMean(Math.Min(shape.PaidCount, Frequency.Means.Upper), "frequency")
            ),
            Array.ConvertAll(averages, shape => new PaidClaim(_size, shape.Deductible, shape.Limit))
        );
        _totals =
        [
            .. counts.Zip(claims, (count, claim) => new CompoundTotal(count, claim, lattices)),
        ];
        double[] magnitudes = [.. counts.Zip(claims, Magnitude)];
        for (var index = 0; index < policies; index++)
        {
            _factors[index] =
                Chances[index] > 0 ? _factors[index] / magnitudes[_classes[index]] : 0;
        }
    }

    /// <summary>Each policy's chance of a claim that exceeds its per-claim deductible.</summary>
    public double[] Chances { get; }

    /// <summary>The total that a policy's years with a claim exceed with this chance.</summary>
    public double Exceeded(int policy, double chance) =>
        _factors[policy] > 0 ? _factors[policy] * _totals[_classes[policy]].Exceeded(chance) : 0;

    /// <summary>
    /// A claim's mean, or 1 if that is infinite, so that the counts alone are compared.
    /// </summary>
    public static double SizeOf(PaidClaim claim) =>
        claim.Mean is var mean && double.IsFinite(mean) ? mean : 1;

    // The mean total, given a claim.
    private static double Magnitude(Frequency paid, PaidClaim claim) =>
        paid.MeanGivenClaim * SizeOf(claim);

    // A class is a box of this width in the logarithms of the three figures of a shape.
    private bool TryClassify(Shape[] shapes, double width, double smallDeductible)
    {
        var boxes = new Dictionary<(double, double, double), int>();
        for (var index = 0; index < shapes.Length && boxes.Count <= MostClasses; index++)
        {
            if (shapes[index] is { PaidCount: > 0 } shape)
            {
                var box = (
                    Side(shape.PaidCount + SmallCount),
                    Side(shape.Deductible + smallDeductible),
                    Side(shape.Limit)
                );
                boxes.TryAdd(box, boxes.Count);
                _classes[index] = boxes[box];
            }
        }

        return boxes.Count <= MostClasses;

        double Side(double value) => Math.Floor(Math.Log(value) / width);
    }

    // Weighting by the chance of a claim makes the errors of a class's policies cancel.
    private Shape[] Averages(Shape[] shapes) =>
        [
            .. from index in Enumerable.Range(0, shapes.Length)
            where shapes[index].PaidCount > 0
            group index by _classes[index] into members
            let weight = members.Sum(index => Chances[index])
            select new Shape(
                members.Sum(index => Chances[index] / weight * shapes[index].PaidCount),
                members.Sum(index => Chances[index] / weight * shapes[index].Deductible),
                members.Sum(index => Chances[index] / weight * shapes[index].Limit)
            ),
        ];

    /// <param name="Count">The mean number of claims over its exposure, before any terms.</param>
    /// <param name="Scale">What the marginal's claim size is multiplied by.</param>
    public readonly record struct Policy(
        double Count,
        double Scale,
        double Deductible,
        double Limit
    );

    /// <summary>
    /// What decides a total up to its scale: its terms are divided by that scale.
    /// </summary>
    private readonly record struct Shape(double PaidCount, double Deductible, double Limit);
}
