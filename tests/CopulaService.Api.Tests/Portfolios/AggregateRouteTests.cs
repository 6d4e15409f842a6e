namespace CopulaService.Api.Tests.Portfolios;

public sealed class AggregateRouteTests(HomeService service) : IClassFixture<HomeService>
{
    // The standard errors of the deviation and the TVaR, relative, at 10,000 scenarios: the shared shock makes both far noisier.
    [Theory]
    [InlineData(0, 0.008, 0.006)]
    [InlineData(1, 0.07, 0.09)]
    public async Task The_reference_portfolios_are_met_within_simulation_error(int index, double deviationError, double tailError)
    {
        var reference = HomeService.Cases("portfolios")[index];
        var answer = await service.Post($"{HomeService.Version}/aggregate", reference["request"]!).Json();
        foreach (var side in new[] { "vine", "independent" })
        {
            var (expected, actual) = (reference["expected"]![side]!, answer[side]!);
            Near.Absolute(expected.Number("mean"), actual.Number("mean"), 3 * actual.Number("standardError"), $"{side} mean");
            Near.Relative(
                expected.Number("standardDeviation"), actual.Number("standardDeviation"), 3 * deviationError, $"{side} deviation");
            Near.Relative(expected.Number("tvar"), actual.Number("levels.0.tvar"), 3 * tailError, $"{side} TVaR");

            // A 95% interval is about four standard errors wide.
            var varError = (actual.Number("levels.0.varInterval.1") - actual.Number("levels.0.varInterval.0")) / 4;
            Near.Absolute(expected.Number("var"), actual.Number("levels.0.var"), 3 * varError, $"{side} VaR");
        }

        Near.Absolute(
            (answer.Number("vine.levels.0.var") / answer.Number("independent.levels.0.var")) - 1, answer.Number("uplift.0.var"), 1e-12);
        Assert.Equal(200, answer.Number("vine.levels.0.returnPeriod"));
    }
}
