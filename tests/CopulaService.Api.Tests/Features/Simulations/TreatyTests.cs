using System.Text.Json;
using CopulaService.Api.Features.Simulations;
using CopulaService.Api.Platform.Http;

namespace CopulaService.Api.Tests.Features.Simulations;

public sealed class TreatyTests(Service service) : IClassFixture<Service>
{
    private const string FourEvents = "Period,EventId,Loss|1,1,18|1,2,18|1,3,18|1,4,18";

    // Every expected figure is worked by hand, from four events of 18 and a premium of 2.
    [Theory]
    [InlineData(""" "limit":10,"unlimitedReinstatements":1 """, 32, 6.4)]
    [InlineData(""" "limit":10,"unlimitedReinstatements":1,"aggregateDeductible":15 """, 17, 3.4)]
    [InlineData(""" "limit":10,"unlimitedReinstatements":0,"aggregateDeductible":40 """, 0, 0)]
    [InlineData(""" "limit":5,"unlimitedReinstatements":0.5,"share":0.25 """, 5, 1)]
    [InlineData(""" "limit":10,"reinstatements":[1,0.5],"aggregateDeductible":15 """, 17, 2.7)]
    [InlineData(""" "limit":10,"reinstatements":[1],"aggregateDeductible":5 """, 20, 2)]
    [InlineData(""" "limit":10,"reinstatements":[1,1],"aggregateLimit":12 """, 12, 2.4)]
    [InlineData(""" "aggregateDeductible":15,"aggregateLimit":16,"share":0.5 """, 8, 0)]
    [InlineData(""" "share":1 """, 32, 0)]
    [InlineData(""" "limit":10 """, 10, 0)]
    public async Task Four_events_of_18_cede_what_the_terms_say(
        string terms,
        double ceded,
        double premium
    )
    {
        var layer = $$"""{"name":"xl","attachment":10,"premium":2,{{terms}} }""";
        foreach (var step in await BothKinds(layer))
        {
            var answer = await service.Simulate(step, """ "simulations":3, """).Json();
            Near.Absolute(ceded, answer.Number("variables.xl_ceded.mean"), 1e-12);
            Near.Absolute(premium, answer.Number("variables.xl_reinstatement_premium.mean"), 1e-12);
        }
    }

    [Theory]
    [InlineData(
        """ "attachment":0 """,
        """ "attachment":0 """,
        "layers-overlap ceded-exceeds-loss"
    )]
    [InlineData(""" "attachment":10 """, """ "attachment":12 """, "layers-overlap")]
    [InlineData(""" "attachment":0,"share":0.3 """, """ "attachment":0,"share":0.7 """, "")]
    [InlineData(
        """ "attachment":0,"limit":9,"unlimitedReinstatements":0 """,
        """ "attachment":9 """,
        ""
    )]
    [InlineData(
        """ "attachment":0,"aggregateLimit":30 """,
        """ "attachment":0,"aggregateDeductible":30 """,
        ""
    )]
    [InlineData(
        """ "attachment":0 """,
        """ "attachment":0,"aggregateDeductible":30 """,
        "ceded-exceeds-loss"
    )]
    [InlineData(
        """ "attachment":0,"limit":5,"aggregateLimit":9 """,
        """ "attachment":9 """,
        "no-reinstatements aggregate-limit-unreachable"
    )]
    public async Task Layers_that_may_not_be_meant_get_warnings(
        string first,
        string second,
        string codes
    )
    {
        foreach (
            var step in await BothKinds($$"""{"name":"a",{{first}} },{"name":"b",{{second}} }""")
        )
        {
            var answer = await service.Simulate(step, """ "simulations":3,"levels":[], """).Json();
            Assert.Equal(
                codes,
                string.Join(' ', answer.WarningCodes().Except(["constant-variable"]))
            );
        }
    }

    [Fact]
    public async Task Two_equal_layers_are_said_to_cede_144_of_72()
    {
        var steps = await BothKinds("""{"name":"a","attachment":0},{"name":"b","attachment":0}""");
        Assert.Contains(
            "144 of 72",
            (await service.Simulate(steps[0])).Body,
            StringComparison.Ordinal
        );
        var csv = await service.Simulate(steps[0], accept: "text/csv");
        Assert.Contains(
            "ceded-exceeds-loss",
            csv.Headers.GetValues("Warning-Codes").Single(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(""" "reinstatements":[1] """, "contradictory-terms", "reinstatements")]
    [InlineData(
        """ "unlimitedReinstatements":1 """,
        "contradictory-terms",
        "unlimitedReinstatements"
    )]
    [InlineData(
        """ "limit":1,"reinstatements":[],"unlimitedReinstatements":1 """,
        "contradictory-terms",
        "unlimitedReinstatements"
    )]
    [InlineData(""" "share":80 """, "out-of-range", "share")]
    [InlineData(""" "aggregateLimit":0 """, "out-of-range", "aggregateLimit")]
    [InlineData(""" "aggregateDeductible":-1 """, "out-of-range", "aggregateDeductible")]
    public async Task Bad_terms_are_refused_by_field(string terms, string code, string field)
    {
        foreach (var step in await BothKinds($$"""{"name":"xl","attachment":10,{{terms}} }"""))
        {
            await service.Simulate(step).Problem(422, code, $"steps[0].layers[0].{field}");
        }
    }

    [Fact]
    public async Task An_unlimited_layer_on_a_tail_with_no_mean_has_a_finite_error()
    {
        var answer = await service
            .Simulate(
                """
                {"variable":"x","layers":[{"name":"xl","attachment":1e30}],
                 "compound":{"frequency":{"family":"poisson","parameters":{"mean":1}},
                             "severity":{"family":"pareto","parameters":{"shape":0.9,"scale":1}}}}
                """
            )
            .Json();
        Assert.InRange(answer.Number("variables.xl_ceded.standardError"), 1, 1e30);
    }

    [Fact]
    public void A_request_without_the_newer_fields_hashes_without_them()
    {
        var request = new SimulationRequest([new("x", Layers: [new("xl", 1, 2)])]);
        Assert.DoesNotMatch(
            "exceedance|periodLosses|unlimited|aggregate|share|eventLimit",
            JsonSerializer.Serialize(request, ApiJson.Options)
        );
    }

    private async Task<string[]> BothKinds(string layers) =>
        [
            await service.TableStep(FourEvents, """ "periods":1 """, layers),
            $$"""
                {"variable":"cat","layers":[{{layers}}],"compound":{
                  "frequency":{"family":"binomial","parameters":{"trials":4,"probability":1} },
                  "severity":{"family":"empirical","parameters":{"values":[18]} } } }
                """,
        ];
}
