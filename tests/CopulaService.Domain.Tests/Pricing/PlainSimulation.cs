using CopulaService.Domain.Pricing;
using CopulaService.Domain.Tests.Textbook;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Pricing;

/// <summary>A simulated figure, with the standard error of the simulation.</summary>
internal readonly record struct Simulated(double Value, double StandardError);

/// <summary>Prices a case by plain Monte Carlo, with none of the product's arithmetic.</summary>
internal sealed class PlainSimulation(PricingCase example, int seed)
{
    private readonly List<string> _perils = [.. example.Model.Vine.Perils];

    private readonly TextbookMarginal[] _marginals =
    [
        .. example.Model.Vine.Perils.Select(peril => new TextbookMarginal(
            example.Model.Marginals[peril]
        )),
    ];

    private readonly Cover[] _covers =
    [
        .. example.Model.Vine.Perils.Select(peril =>
            example.Terms.Perils!.GetValueOrDefault(peril, Cover.Full)
        ),
    ];

    /// <summary>The sum of the perils' stand-alone payouts, by quadrature.</summary>
    public double AdditivePayout()
    {
        var policy = example.Terms.Policy;
        return _marginals
            .Zip(_covers, (marginal, cover) =>
                marginal.LayerMean(
                    cover.Deductible + policy.Deductible,
                    Math.Min(cover.Limit - policy.Deductible, policy.Limit)
                )
            )
            .Sum();
    }

    /// <summary>
    /// The payout beyond the additive one. It is 0 without a claim, so its mean is the sum over the
    /// perils of E[gap/(number of claims); the peril claims].
    /// </summary>
    public Simulated Gap(Vine vine, int drawsPerPeril)
    {
        var parts = Enumerable
            .Range(0, _perils.Count)
            .AsParallel()
            .AsOrdered()
            .Select(lead =>
                MeanWithin(Claims(lead), new(vine, lead), GapPerClaim, drawsPerPeril, stream: lead)
            )
            .ToList();
        return new(
            parts.Sum(part => part.Value),
            Math.Sqrt(parts.Sum(part => part.StandardError * part.StandardError))
        );
    }

    /// <summary>E[target's loss; the conditions hold]/P(they hold).</summary>
    public Simulated ConditionalMean(int draws)
    {
        var target = _perils.IndexOf(example.Target);
        var given = Array.ConvertAll(example.Given, IntervalOf);
        var probability = given is [var only]
            ? new(only.Width, 0)
            : MeanWithinAll(given, _ => 1, draws, stream: 98);
        Interval[] withClaim = [.. given, Claims(target)];
        var loss = MeanWithinAll(
            withClaim,
            ranks => _marginals[target].Loss(ranks[target]),
            draws,
            stream: 99
        );

        // If no draw had a claim, allow for a few of average size having been missed.
        var meanClaim =
            _marginals[target].LayerMean(0, double.PositiveInfinity)
            / _marginals[target].ClaimProbability;
        var error =
            loss.Value > 0
                ? loss.StandardError
                : 2.5 * meanClaim * withClaim.Min(interval => interval.Width) / draws;
        var mean = loss.Value / probability.Value;
        return new(mean, double.Hypot(error, mean * probability.StandardError) / probability.Value);
    }

    private static double Pay(Cover cover, double loss) =>
        Math.Min(Math.Max(loss - cover.Deductible, 0), cover.Limit);

    private double GapPerClaim(double[] ranks)
    {
        var (total, additive, claims) = (0.0, 0.0, 0);
        for (var peril = 0; peril < _marginals.Length; peril++)
        {
            var loss = _marginals[peril].Loss(ranks[peril]);
            var net = Pay(_covers[peril], loss);
            total += net;
            additive += Pay(example.Terms.Policy, net);
            claims += loss > 0 ? 1 : 0;
        }

        return claims > 1 ? (Pay(example.Terms.Policy, total) - additive) / claims : 0;
    }

    private Interval Claims(int peril) => new(peril, 1 - _marginals[peril].ClaimProbability, 1);

    private Interval IntervalOf(Condition condition)
    {
        var peril = _perils.IndexOf(condition.Peril);
        var marginal = _marginals[peril];
        return condition switch
        {
            { EqualsAmount: 0 } => new(peril, 0, 1 - marginal.ClaimProbability),
            { AboveAmount: { } amount } => new(peril, 1 - marginal.Survival(amount), 1),
            { AboveQuantile: { } level } => new(
                peril,
                1 - marginal.Survival(marginal.Loss(level)),
                1
            ),
            _ => throw new NotSupportedException($"{condition}"),
        };
    }

    // E[value; every interval holds]. The rarest is drawn first, and the others are met by
    // rejection.
    private Simulated MeanWithinAll(
        Interval[] intervals,
        Func<double[], double> value,
        int draws,
        int stream
    )
    {
        var rarest = intervals.MinBy(interval => interval.Width)!;
        var vine = new TextbookVine(
            example.Model.Vine,
            rarest.Peril,
            [.. intervals.Select(interval => interval.Peril)]
        );
        return MeanWithin(
            rarest,
            vine,
            ranks => intervals.All(interval => interval.Holds(ranks)) ? value(ranks) : 0,
            draws,
            stream
        );
    }

    // E[value; the vine's lead is in the interval].
    private Simulated MeanWithin(
        Interval lead,
        TextbookVine vine,
        Func<double[], double> value,
        int draws,
        int stream
    )
    {
        var random = new Random(100 * seed + stream);
        var (sum, squares) = (0.0, 0.0);
        for (var draw = 0; draw < draws; draw++)
        {
            var x = value(vine.Draw(lead.Upper - lead.Width * random.NextDouble(), random));
            (sum, squares) = (sum + x, squares + x * x);
        }

        var variance = Math.Max(squares - sum * sum / draws, 0) / (draws - 1);
        return new(lead.Width * sum / draws, lead.Width * Math.Sqrt(variance / draws));
    }

    private sealed record Interval(int Peril, double Lower, double Upper)
    {
        public double Width => Upper - Lower;

        public bool Holds(double[] ranks) => Lower < ranks[Peril] && ranks[Peril] <= Upper;
    }
}
