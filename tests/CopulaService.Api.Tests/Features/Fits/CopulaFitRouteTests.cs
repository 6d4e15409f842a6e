using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class CopulaFitRouteTests(Service service) : IClassFixture<Service>
{
    // a and b are continuous; c and d are the same with the smallest 60% and 50% as zeros.
    private static readonly double[][] Draws = Build.Uniforms(
        Build.VineOf("ab", Build.Edge("ab", Build.Copula("gumbel", 2))),
        1000
    );
    private static readonly string Csv =
        "a,b,c,d,none,gaps\n"
        + string.Join(
            '\n',
            Draws[0]
                .Zip(Draws[1], (u, v) =>
                    $"{Loss(u, 0)},{Loss(v, 0)},{Loss(u, 0.6)},{Loss(v, 0.5)},0,{(u < 0.1 ? "NA" : Loss(v, 0))}"
                )
        );

    [Fact]
    public async Task The_winner_is_stored_as_the_vine_fit_would_store_it_and_prices_and_has_diagnostics()
    {
        var fit = await FitAsync("""["c","d"],"model":"pair" """).Json();
        Assert.Equal(
            ("gumbel", 1000, 1),
            (fit.Text("selected.family"), fit.Number("rows"), fit.Number("model.version"))
        );
        Near.Absolute(2, fit.Number("selected.parameters.theta"), 0.2);
        Assert.Equal("heavy-ties", fit.Text("warnings.0.code"));
        Assert.All(fit.Items("candidates"), row => Assert.Null(row["statistic"]));

        var request = new
        {
            model = "vine",
            datasetId = await service.Dataset(Csv),
            perils = new[] { "c", "d" },
        };
        var vine = await service.Post("/v1/fits/vine", request).Json(201);
        var stored = await service.Get("/v1/models/pair/versions/1").Json();
        Assert.Equal(fit.Text("model.hash"), stored.Text("hash"));
        Assert.True(
            JsonNode.DeepEquals(vine.At("document.marginals"), stored.At("document.marginals"))
        );
        Near.Absolute(vine.Number("fit.bic"), stored.Number("fit.bic"), 1e-6);

        var diagnostics = await service.Get("/v1/models/pair/versions/1/diagnostics").Json();
        Assert.Equal(
            stored.Number("fit.logLikelihood"),
            diagnostics.Number("edges.0.logLikelihood")
        );
        Assert.NotNull(diagnostics.At("marginals.c.observedMean"));
        Assert.InRange(
            (await Price("pair", "quotes", """{"terms":{"deductible":2000}}""").Json()).Number(
                "loadingFactor"
            ),
            1.1,
            3
        );
    }

    [Fact]
    public async Task A_retry_gets_the_first_answer_and_stores_nothing_more()
    {
        var body = new
        {
            datasetId = await service.Dataset(Csv),
            columns = new[] { "a", "b" },
            method = "tau",
            replicates = 5,
            model = "once",
        };
        var first = await service.Post("/v1/fits/copula", body, ("Idempotency-Key", "one"));
        Assert.Equal(1, first.Json().Number("model.version"));
        Assert.Equal(
            first.Body,
            (await service.Post("/v1/fits/copula", body, ("Idempotency-Key", "one"))).Body
        );
        await service
            .Post("/v1/fits/copula", body with { replicates = 6 }, ("Idempotency-Key", "one"))
            .Problem(422, "idempotency-key-reused", "Idempotency-Key");
    }

    [Fact]
    public async Task A_model_of_joint_claims_says_so_in_every_price_and_refuses_a_claim_probability()
    {
        var fit = await FitAsync(
                """["c","d"],"rows":"both-positive","method":"tau","model":"joint" """
            )
            .Json();
        Assert.Equal(
            Draws[0].Zip(Draws[1]).Count(row => row is (> 0.6, > 0.5)),
            fit.Number("rows")
        );
        var document = await service.Get("/v1/models/joint/versions/1/export").Json();
        Assert.Equal(
            ("both-positive", 1),
            (document.Text("population"), document.Number("marginals.c.claimProbability"))
        );

        JsonNode[] results =
        [
            fit,
            await service.Post("/v1/models/copy/versions", new { document }).Json(201),
            await Price("copy", "quotes", "{}").Json(),
            (await Price("copy", "quotes/batch", """{"quotes":[{"id":"1"}]}""").Json()).Items()[0],
            await Price(
                    "copy",
                    "conditional-expectation",
                    """{"target":"c","given":[{"peril":"d","aboveQuantile":0.9}]}"""
                )
                .Json(),
            await Price("copy", "samples", """{"count":1}""").Json(),
            await Price("copy", "aggregate", """{"policies":1}""").Json(),
        ];
        Assert.All(results, result => Assert.Contains("joint-claims-only", Codes(result)));
        await Price("joint", "quotes", """{"marginals":{"c":{"claimProbability":0.4}}}""")
            .Problem(422, "joint-claims-only", "marginals.c.claimProbability");
        var portfolio = new
        {
            datasetId = await service.Dataset("p\n1\n0.4"),
            predictions = new { c = new { claimProbability = "p" } },
        };
        await Price("joint", "aggregate", new { portfolio })
            .Problem(422, "joint-claims-only", "portfolio.predictions.c.claimProbability");
        Assert.DoesNotContain(
            "joint-claims-only",
            Codes(await FitAsync("""["a","b"],"rows":"both-positive","model":"whole" """).Json())
        );
    }

    [Fact]
    public async Task A_candidate_that_fails_is_reported_in_its_row_and_the_rest_run()
    {
        var fit = await FitAsync(
                """["a","gaps"],"missing":"drop","method":"tau","replicates":20,"rotations":[0,90],"""
                    + """ "families":["student","gumbel","fgm"]"""
            )
            .Json();
        Assert.Equal(
            [
                "student 0 too-many-parameters",
                "gumbel 0 ",
                "gumbel 90 tau-out-of-reach",
                "fgm 0 tau-out-of-reach",
            ],
            fit.Items("candidates")
                .Select(row =>
                    $"{row.At("copula.family")} {row.At("copula.rotation")} {row.At("error.code")}"
                )
        );
        Near.Relative(
            1 / (1 - fit.Number("kendallTau")),
            fit.Number("selected.parameters.theta"),
            1e-10
        );
        Assert.Equal(("missing-values", null), (fit.Text("warnings.0.code"), fit["model"]));
    }

    [Fact]
    public async Task Rows_in_the_zero_set_are_counted_and_leave_no_likelihood_except_in_a_vine_fit()
    {
        // A permutation of 1 to 100 with tau near 0, so lambda is near 1.
        var ranks = Enumerable.Range(1, 100).Select(i => (X: i, Y: i * 37 % 101)).ToList();
        var datasetId = await service.Dataset(
            $"x,y\n{string.Join('\n', ranks.Select(row => $"{row.X},{row.Y}"))}"
        );
        var (columns, families) = (new[] { "x", "y" }, new[] { "power-divergence" });
        var fit = await service
            .Post(
                "/v1/fits/copula",
                new
                {
                    datasetId,
                    columns,
                    families,
                    rotations = new[] { 0 },
                    method = "tau",
                    model = "zero",
                }
            )
            .Json();
        var lambda = fit.Number("selected.parameters.lambda");
        var expected = ranks.Count(row =>
            Generator(row.X / 101.0) + Generator(row.Y / 101.0) >= Generator(0)
        );
        Assert.InRange(expected, 10, 30);
        var score = await Price("zero", "score", new { datasetId }).Json();
        foreach (var result in new[] { fit.At("candidates.0")!, score })
        {
            Assert.Equal(
                (null, null, expected),
                (result["logLikelihood"], result["bic"], result.Number("impossibleRows"))
            );
        }

        Assert.All([fit, score], result => Assert.Contains("impossible-rows", Codes(result)));
        Assert.Null(
            (await service.Get("/v1/models/zero/versions/1/diagnostics").Json()).At(
                "edges.0.logLikelihood"
            )
        );
        var vine = await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    datasetId,
                    perils = columns,
                    families,
                    model = "finite",
                }
            )
            .Json(201);
        Assert.InRange(vine.Number("fit.logLikelihood"), -200, 10);

        double Generator(double u) =>
            (Math.Pow(u, lambda + 1) - u + lambda * (1 - u)) / (lambda * (lambda + 1));
    }

    [Theory]
    [InlineData("""["c","d"],"method":"tau" """, "too-many-ties", "method", "both-positive")]
    [InlineData("""["a","d"],"replicates":10""", "too-many-ties", "replicates", "'d'")]
    [InlineData(
        """["a","b"],"method":"tau","families":["fgm"]""",
        "tau-out-of-reach",
        "families",
        "-0.2222222 to 0.2222222"
    )]
    [InlineData("""["a","b"],"replicates":-1""", "out-of-range", "replicates", "at least 0")]
    [InlineData(
        """["a","b"],"replicates":100001""",
        "limit-exceeded",
        "replicates",
        "Limits__Replicates"
    )]
    [InlineData("""["a","b","c"]""", "out-of-range", "columns", "vine")]
    [InlineData("""["a","a"]""", "duplicate-peril", "columns[1]", "twice")]
    [InlineData("""["a","hail"]""", "unknown-column", "columns[1]", "hail")]
    [InlineData("""["a","gaps"]""", "missing-values", "columns[1]", "drop")]
    [InlineData("""["a","none"]""", "constant-column", "columns[1]", "none")]
    [InlineData(
        """["a","none"],"rows":"both-positive" """,
        "too-few-rows",
        "datasetId",
        "0 rows with both losses"
    )]
    public async Task Bad_input_names_its_cause_and_stores_nothing(
        string fields,
        string code,
        string field,
        string mention
    )
    {
        await FitAsync($"""{fields},"model":"refused" """).Problem(422, code, field, mention);
        Assert.Equal(404, (await service.Get("/v1/models/refused")).Status);
    }

    private static string Loss(double u, double quiet) =>
        $"{(u > quiet ? -1000 * Math.Log((1 - u) / (1 - quiet)) : 0)}";

    private static IEnumerable<string> Codes(JsonNode result) =>
        result.Items("warnings").Select(warning => warning.Text("code"));

    private Task<Reply> Price(string model, string route, object body) =>
        service.Post($"/v1/models/{model}/versions/1/{route}", body);

    private async Task<Reply> FitAsync(string columns) =>
        await service.Post(
            "/v1/fits/copula",
            $$"""{"datasetId":"{{await service.Dataset(Csv)}}","columns":{{columns}}}"""
        );
}
