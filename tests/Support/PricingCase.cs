using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Statistics;

namespace CopulaService.Tests;

/// <summary>
/// A random model, terms and conditions. Its brute-force answers are for the accuracy benchmark,
/// which needs the speed of the product's own sampler, so they check the integrals but not the
/// sampler. The tests compare with PlainSimulation, which is independent of both.
/// </summary>
internal sealed class PricingCase
{
    private readonly int _seed;

    public PricingCase(int seed, int mostPerils = 12)
    {
        _seed = seed;
        var random = new Random(seed);
        var vine = Build.RandomVine(random, random.Next(2, mostPerils + 1));
        var (rarest, commonest) = random.GetItems(
            [(0.0005, 0.005), (0.002, 0.1), (0.0005, 2), (0.2, 2.0)],
            1
        )[0];
        Model = Build.ModelOf(
            vine,
            [
                .. vine.Perils.Select(_ => new Marginal(
                    Math.Min(LogUniform(rarest, commonest), 1),
                    AnySeverity(),
                    LogUniform(1000, 10_000)
                )),
            ]
        );
        var deductible = random.Next(5) == 0 ? 0 : LogUniform(200, 50_000);
        Terms = new(
            new(
                deductible,
                deductible == 0 || random.Next(2) == 0 ? LogUniform(3000, 100_000) : null
            ),
            vine.Perils.Where(_ => random.Next(4) == 0)
                .ToDictionary(
                    peril => peril,
                    _ => new Cover(LogUniform(100, 2000), LogUniform(5000, 50_000))
                )
        );
        string[] perils = [.. vine.Perils.OrderBy(_ => random.Next())];
        Target = perils[0];
        Given =
        [
            .. perils
                .Skip(1)
                .Take(random.Next(3) == 0 ? 2 : 1)
                .Select((peril, i) => AnyCondition(peril, isFirst: i == 0)),
        ];

        double LogUniform(double lower, double upper) =>
            lower * Math.Pow(upper / lower, random.NextDouble());

        Distribution AnySeverity() =>
            random.Next(6) switch
            {
                0 => Build.Severity("gamma", LogUniform(0.3, 5), 1),
                1 => Build.Severity("weibull", LogUniform(0.5, 2), 1),
                2 => Build.Severity("pareto", LogUniform(3, 6), 1),
                3 => Distribution.Create("empirical", null, [1, 2, 5, 20], [8, 4, 2, 1]),
                _ => Build.Severity("lognormal", 0, LogUniform(0.5, 1.4)),
            };

        // Brute force meets a second condition by rejection, so that one is common.
        Condition AnyCondition(string peril, bool isFirst) =>
            (Model.Marginals[peril], isFirst ? random.Next(4) : 0) switch
            {
                ({ ClaimProbability: < 0.7 }, 0) => new(peril, EqualsAmount: 0),
                (var marginal, 1) => new(
                    peril,
                    AboveQuantile: 1 - marginal.ClaimProbability * LogUniform(0.1, 1)
                ),
                (var marginal, 2) => new(peril, AboveAmount: marginal.Severity.Mean),
                _ => new(peril, AboveAmount: 0),
            };
    }

    public VineModel Model { get; }

    public Terms Terms { get; }

    public string Target { get; }

    public Condition[] Given { get; }

    /// <summary>
    /// The payout beyond the additive one: Σⱼ pⱼ E[gap/(number of claims) | j claims].
    /// </summary>
    public Estimate Gap(VineModel model, int drawsPerPeril)
    {
        var perils = model.Vine.Perils;
        Cover[] covers =
        [
            .. perils.Select(peril => Terms.Perils!.GetValueOrDefault(peril, Cover.Full)),
        ];
        var parts = perils
            .Select(
                (lead, i) =>
                {
                    var rows = Rows(model, [new(lead, AboveAmount: 0)], drawsPerPeril, i);
                    var gap = Estimate.OfReplicates([
                        .. rows.Select(row => SharedGap(row.Span, covers)),
                    ]);
                    return gap / new Estimate(1 / model.Marginals[lead].ClaimProbability);
                }
            )
            .ToList();
        return new(
            parts.Sum(part => part.Value),
            Math.Sqrt(parts.Sum(part => part.StandardError * part.StandardError))
        );
    }

    /// <summary>The mean, and the number of claims that it rests on.</summary>
    public (Estimate Mean, int Claims) ConditionalMean(int draws)
    {
        var perils = Model.Vine.Perils.ToList();
        var (target, other) = (perils.IndexOf(Target), perils.IndexOf(Given[^1].Peril));
        double[] losses =
        [
            .. Rows(Model, Given[..1], draws, 99)
                .Where(row =>
                    Given.Length == 1 || row.Span[other] > 0 == Given[1].AboveAmount.HasValue
                )
                .Select(row => row.Span[target]),
        ];
        return (Estimate.OfReplicates(losses), losses.Count(loss => loss > 0));
    }

    private static double Pay(Cover cover, double loss) =>
        Math.Min(Math.Max(loss - cover.Deductible, 0), cover.Limit);

    private double SharedGap(ReadOnlySpan<double> losses, Cover[] covers)
    {
        var (total, additive, claims) = (0.0, 0.0, 0);
        for (var peril = 0; peril < losses.Length; peril++)
        {
            var net = Pay(covers[peril], losses[peril]);
            (total, additive, claims) = (
                total + net,
                additive + Pay(Terms.Policy, net),
                claims + (losses[peril] > 0 ? 1 : 0)
            );
        }

        return (Pay(Terms.Policy, total) - additive) / claims;
    }

    private IEnumerable<ReadOnlyMemory<double>> Rows(
        VineModel model,
        Condition[] given,
        int count,
        int stream
    ) =>
        new ModelSampler(model, SampleScale.Loss, given, null)
            .Draw(count, 100L * _seed + stream, Work.Default)
            .Table.Rows;
}
