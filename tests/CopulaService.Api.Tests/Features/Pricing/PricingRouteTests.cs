using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Pricing;

public sealed class PricingRouteTests(HomeService service) : IClassFixture<HomeService>
{
    private const string Home = HomeService.Version;

    [Theory]
    [InlineData("quotes", "quotes")]
    [InlineData("conditionalExpectations", "conditional-expectation")]
    public async Task The_reference_answers_are_met_within_half_a_percent_and_three_standard_errors(
        string list,
        string route
    )
    {
        foreach (var reference in HomeService.Cases(list))
        {
            var answer = await service.Post($"{Home}/{route}", reference["request"]!).Json();
            foreach (var (field, expected) in reference["expected"]!.AsObject())
            {
                Near.Relative(
                    (double)expected!,
                    answer.Number(field),
                    0.005,
                    $"{field} of {reference["request"]!.ToJsonString()}"
                );
            }

            // The reference has an error of its own, and is rounded to five digits.
            var factor = reference.Number("expected.loadingFactor");
            var error = double.Hypot(
                answer.Number("standardError"),
                factor * reference.Number("relativeStandardError")
            );
            Near.Absolute(factor, answer.Number("loadingFactor"), (3 * error) + 5e-5);
            Assert.Equal(("home", 1), (answer.Text("model.name"), answer.Number("model.version")));
        }
    }

    [Fact]
    public async Task Accept_reject_agrees_within_its_error_and_repeats_with_its_seed()
    {
        var request = HomeService.Cases("conditionalExpectations")[0]["request"]!;
        (request["method"], request["seed"]) = ("accept-reject", 7);
        var reply = await service.Post($"{Home}/conditional-expectation", request);
        var answer = reply.Json();
        Near.Absolute(2.6492, answer.Number("loadingFactor"), 3 * answer.Number("standardError"));
        Assert.InRange(answer.Number("standardError"), 0.01, 0.06);
        Assert.InRange(answer.Number("accepted"), 4750, 5250);
        Assert.Equal(7, answer.Number("seed"));
        Assert.Equal(
            reply.Body,
            (await service.Post($"{Home}/conditional-expectation", request)).Body
        );
    }

    [Fact]
    public async Task A_quantile_among_the_zeros_means_any_claim_and_says_so()
    {
        var answer = await service
            .Post(
                $"{Home}/conditional-expectation",
                """{"target":"storm","given":[{"peril":"flood","aboveQuantile":0.988}]}"""
            )
            .Json();
        Assert.Equal("quantile-is-zero", answer.Text("warnings.0.code"));
        Near.Relative(0.012, answer.Number("eventProbability"), 1e-12);
    }

    [Fact]
    public async Task Samples_come_as_JSON_or_CSV_in_the_order_of_the_perils()
    {
        var json = await service.Post($"{Home}/samples", """{"count": 40000, "seed": 2}""").Json();
        var rows = json.Items("rows");
        Assert.Equal((40_000, "escape_of_water"), (rows.Length, json.Text("perils.3")));
        Near.Absolute(0.045, rows.Count(row => row.Number("3") > 0) / 40_000.0, 0.004);

        var csv = (
            await service.Post(
                $"{Home}/samples",
                """{"count": 40000, "seed": 2}""",
                ("Accept", "text/csv")
            )
        ).Body.Split("\r\n");
        Assert.Equal("flood,subsidence,storm,escape_of_water,fire,theft", csv[0]);
        Assert.Equal(rows.Select(row => row.ToJsonString().Trim('[', ']')), csv[1..^1]);
    }

    [Theory]
    [InlineData(
        "quotes",
        """{"marginals":{"hail":{"claimProbability":0.1}}}""",
        422,
        "unknown-peril",
        "marginals.hail"
    )]
    [InlineData(
        "quotes",
        """{"marginals":{"flood":{"claimProbability":1.1}}}""",
        422,
        "out-of-range",
        "marginals.flood.claimProbability"
    )]
    [InlineData(
        "quotes",
        """{"marginals":{"flood":{"severity":{"family":"gamma","parameters":{"shape":"2","scale":1}}}}}""",
        400,
        "wrong-type",
        "marginals.flood.severity.parameters.shape"
    )]
    [InlineData(
        "quotes",
        """{"terms":{"deductible":-1}}""",
        422,
        "out-of-range",
        "terms.deductible"
    )]
    [InlineData(
        "quotes",
        """{"terms":{"perils":{"fire":{"limit":0}}}}""",
        422,
        "out-of-range",
        "terms.perils.fire.limit"
    )]
    [InlineData(
        "quotes",
        """{"terms":{"perils":{"hail":{}}}}""",
        422,
        "unknown-peril",
        "terms.perils.hail"
    )]
    [InlineData("quotes", """{"exposure":0}""", 422, "out-of-range", "exposure")]
    [InlineData("quotes", """{"excess":5}""", 400, "unknown-field", "excess")]
    [InlineData(
        "conditional-expectation",
        """{"target":"hail","given":[]}""",
        422,
        "unknown-peril",
        "target"
    )]
    [InlineData(
        "conditional-expectation",
        """{"target":"fire","given":[]}""",
        422,
        "empty-list",
        "given"
    )]
    [InlineData(
        "conditional-expectation",
        """{"target":"fire","given":[{"peril":"flood"}]}""",
        400,
        "invalid-condition",
        "given[0]"
    )]
    [InlineData(
        "conditional-expectation",
        """{"target":"fire","given":[{"peril":"flood","aboveQuantile":1}]}""",
        422,
        "out-of-range",
        "given[0].aboveQuantile"
    )]
    [InlineData(
        "conditional-expectation",
        """{"target":"fire","given":[{"peril":"flood","aboveAmount":1e7}],"method":"accept-reject"}""",
        422,
        "too-few-accepted",
        "simulations"
    )]
    [InlineData("samples", """{"count":0}""", 422, "out-of-range", "count")]
    [InlineData("samples", """{"count":2000000000}""", 422, "limit-exceeded", "count")]
    [InlineData("aggregate", """{"policies":-5}""", 422, "out-of-range", "policies")]
    [InlineData(
        "aggregate",
        """{"policies":5,"systemicShare":2}""",
        422,
        "out-of-range",
        "systemicShare"
    )]
    [InlineData(
        "aggregate",
        """{"policies":5,"levels":[0.9,99.5]}""",
        422,
        "out-of-range",
        "levels[1]"
    )]
    public Task Bad_input_names_its_field(
        string route,
        string body,
        int status,
        string code,
        string field
    ) => service.Post($"{Home}/{route}", body).Problem(status, code, field);

    [Fact]
    public async Task A_peril_without_a_marginal_needs_one_in_the_request()
    {
        var document = HomeService.Document;
        var flood = document["marginals"]!["flood"]!.DeepClone();
        document["marginals"]!.AsObject().Remove("flood");
        Assert.Equal(
            "missing-marginal",
            (await service.Post("/v1/models/bare/versions", new { document }).Json(201)).Text(
                "warnings.0.code"
            )
        );

        await service
            .Post("/v1/models/bare/versions/1/quotes", "{}")
            .Problem(422, "missing-marginal", "marginals.flood");
        var request = new
        {
            marginals = new JsonObject { ["flood"] = flood },
            terms = new { deductible = 500 },
        };
        Near.Relative(
            360.1361,
            (await service.Post("/v1/models/bare/versions/1/quotes", request).Json()).Number(
                "expectedPayout"
            ),
            0.005
        );
    }
}
