using System.Text.Json;
using CopulaService.Api.Features.Pricing;
using CopulaService.Api.Platform.Http;
using CopulaService.Domain.Pricing;

namespace CopulaService.Benchmarks;

internal static class PricingBenchmarks
{
    public static void Time()
    {
        Timing.Report(
            "prepare the six-peril model for quotes",
            Timing.Median(5, _ => GC.KeepAlive(new Pricer(Home.Model)))
        );
        var pricer = new Pricer(Home.Model);
        Timing.Report(
            "prepare all its pairs for conditional expectations",
            Timing.Once(() => pricer.Pairs.Warm(() => true, default))
        );
        var marginals = Enumerable.Range(0, 2001).Select(Home.FreshMarginals).ToList();
        Timing.Report(
            "one quote, fresh marginals, deductible and limit",
            Timing.Median(2000, i => pricer.Quote(new(new(500 + i, 1e5)), marginals[i]))
        );
        var certain = Home.Model.Marginals.Keys.ToDictionary(
            peril => peril,
            _ => new MarginalOverride(1)
        );
        Timing.Report(
            "one quote, every claim probability 1",
            Timing.Median(200, i => pricer.Quote(new(new(500 + i, 1e5)), certain))
        );
        foreach (
            var request in Home.Requests("conditionalExpectations")
                .Skip(1)
                .Select(json => json.Deserialize<ConditionalRequest>(ApiJson.Options)!)
        )
        {
            Timing.Report(
                $"E[{request.Target} | {request.Given[0].Peril} above its "
                    + $"{request.Given[0].AboveQuantile} quantile], fresh marginals",
                Timing.Median(200, i => pricer.Expect(request.Target, request.Given, marginals[i]))
            );
        }

        Condition[] two = [new("flood", AboveAmount: 0), new("storm", AboveAmount: 0)];
        Timing.Report(
            "E[subsidence | flood and storm both claim]",
            Timing.Median(200, i => pricer.Expect("subsidence", two, marginals[i]))
        );
        var pairs = Home
            .Model.Vine.Perils.SelectMany(given =>
                Home.Model.Vine.Perils.Except([given])
                    .Select(target =>
                        Timing.Median(5, i =>
                            pricer.Expect(target, [new(given, AboveAmount: 0)], marginals[i])
                        )
                    )
            )
            .ToList();
        Timing.Report("E[target | a claim], median of all 30 pairs", Timing.Percentile(pairs, 0.5));
        Timing.Report(
            "E[target | a claim], slowest pair",
            pairs.Max(),
            $"{pairs.Count(seconds => seconds > 1e-3)} pairs over 1 ms"
        );
    }
}
