using System.Globalization;
using MathNet.Numerics.Statistics;

namespace CopulaService.Api.Tests.Features.Portfolios;

public sealed class AggregateRouteTests(HomeService service) : IClassFixture<HomeService>
{
    private const string Aggregate = $"{HomeService.Version}/aggregate";

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task The_reference_portfolios_are_met_within_simulation_error(int index)
    {
        var reference = HomeService.Cases("portfolios")[index];
        var answer = await service.Post(Aggregate, reference["request"]!).Json();
        var table = await TableAsync(reference["request"]!);
        foreach (var side in new[] { "vine", "independent" })
        {
            var (expected, actual, years) = (
                reference["expected"]![side]!,
                answer[side]!,
                table[side]
            );
            var (mean, deviation, valueAtRisk) = (
                actual.Number("mean"),
                actual.Number("standardDeviation"),
                actual.Number("levels.0.var")
            );

            // Each statistic is, to first order, a mean over the years. A 95% interval is about
            // four standard errors wide.
            Check("mean", mean, actual.Number("standardError"));
            Check(
                "standardDeviation",
                deviation,
                ErrorOfMean(x => (x - mean) * (x - mean) / (2 * deviation))
            );
            Check(
                "tvar",
                actual.Number("levels.0.tvar"),
                ErrorOfMean(x => 200 * Math.Max(x - valueAtRisk, 0))
            );
            Check(
                "var",
                valueAtRisk,
                (actual.Number("levels.0.varInterval.1") - actual.Number("levels.0.varInterval.0"))
                    / 4
            );
            Assert.Equal(valueAtRisk, years.Order().ElementAt(9949));

            void Check(string name, double value, double error) =>
                Near.Absolute(expected.Number(name), value, 3 * error, $"{side} {name}");
            double ErrorOfMean(Func<double, double> term) =>
                years.Select(term).StandardDeviation() / Math.Sqrt(years.Length);
        }

        Near.Absolute(
            (answer.Number("vine.levels.0.var") / answer.Number("independent.levels.0.var")) - 1,
            answer.Number("uplift.0.var"),
            1e-12
        );
        Near.Relative(
            answer.Number("vine.levels.0.tvar"),
            answer.Items("allocation").Sum(part => part.Number("tvar")),
            1e-12
        );
    }

    [Fact]
    public async Task A_portfolio_s_mean_is_the_sum_of_its_quotes_and_layers_come_off_each_year()
    {
        var datasetId = await service.Dataset(
            "years,p,m\n1,0.3,20000\n0,0.5,1\n2,0.001,5000\n0.5,0.9,800\n"
        );
        var predictions = new { flood = new { claimProbability = "p", meanSeverity = "m" } };
        var terms = new { deductible = 1000, limit = 50_000 };
        var layers = new[]
        {
            new
            {
                name = "top",
                attachment = 20_000,
                limit = 30_000,
                share = 0.5,
            },
        };
        var request = new
        {
            portfolio = new
            {
                datasetId,
                exposure = "years",
                predictions,
            },
            terms,
            layers,
            scenarios = 100_000,
            systemicShare = 0.2,
        };
        var answer = await service.Post(Aggregate, request).Json();
        var quotes = await service
            .Post(
                $"{HomeService.Version}/quotes/batch",
                new
                {
                    datasetId,
                    exposure = "years",
                    predictions,
                    terms,
                }
            )
            .Json();
        var premium = quotes.Items().Sum(quote => (double?)quote["expectedPayout"] ?? 0);
        Near.Absolute(premium, answer.Number("vine.mean"), 3 * answer.Number("vine.standardError"));
        Assert.Equal(
            (3, "zero-exposure"),
            (answer.Number("policies"), answer.Text("warnings.0.code"))
        );

        var table = await TableAsync(request);
        Near.Relative(
            table["vine"].Average(total => 0.5 * Math.Clamp(total - 20_000, 0, 30_000)),
            answer.Number("layers.0.vine.mean"),
            1e-9
        );
        Near.Relative(table["netVine"].Average(), answer.Number("net.vine.mean"), 1e-9);
        Near.Relative(table["flood"].Average(), answer.Number("allocation.0.mean"), 1e-9);
    }

    [Theory]
    [InlineData("{}", 400, "missing-field", "policies")]
    [InlineData(
        """{"policies":1,"portfolio":{"datasetId":"ID"}}""",
        400,
        "missing-field",
        "policies"
    )]
    [InlineData(
        """{"portfolio":{"datasetId":"ID","exposure":"p"}}""",
        422,
        "out-of-range",
        "portfolio.exposure"
    )]
    [InlineData(
        """{"portfolio":{"datasetId":"ID","predictions":{"hail":{}}}}""",
        422,
        "unknown-peril",
        "portfolio.predictions.hail"
    )]
    [InlineData(
        """{"policies":1,"layers":[{"name":"a","attachment":0,"limit":-1}]}""",
        422,
        "out-of-range",
        "layers[0].limit"
    )]
    [InlineData("""{"policies":1,"scenarios":1}""", 422, "out-of-range", "scenarios")]
    [InlineData("""{"policies":2000000000}""", 422, "limit-exceeded", "scenarios")]
    public async Task Bad_input_names_its_field(
        string body,
        int status,
        string code,
        string field
    ) =>
        await service
            .Post(
                Aggregate,
                body.Replace("ID", await service.Dataset("p\n-1\n"), StringComparison.Ordinal)
            )
            .Problem(status, code, field);

    private async Task<Dictionary<string, double[]>> TableAsync(object request)
    {
        var lines = (await service.Post(Aggregate, request, ("Accept", "text/csv")))
            .Body.TrimEnd()
            .Split("\r\n")
            .Select(line => line.Split(','))
            .ToList();
        return lines[0]
            .Index()
            .ToDictionary(
                column => column.Item,
                column =>
                    lines
                        .Skip(1)
                        .Select(line =>
                            double.Parse(line[column.Index], CultureInfo.InvariantCulture)
                        )
                        .ToArray()
            );
    }
}
