using CopulaService.Api.Demo;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class VineFitRouteTests(Service service) : IClassFixture<Service>
{
    private static readonly string[] Rows =
    [
        .. Enumerable.Range(0, 30).Select(i => $"1,{i * 7 % 30 * 10},{i % 3 * (i + 5)},0,x"),
    ];

    [Fact]
    public async Task A_fitted_model_prices_at_once_and_scores_as_it_fitted()
    {
        var datasetId = await service.Dataset(HomeBook.Csv(20_000));
        var request = new
        {
            model = "book",
            datasetId,
            perils = HomeBook.Perils,
            exposure = "exposure",
            truncation = 1,
            dataVintage = "2026-Q3",
        };
        var version = await service.Post("/v1/fits/vine", request).Json(201);
        Assert.Equal(
            (5, 20_000, "2026-Q3"),
            (
                version.Items("document.vine.edges").Length,
                version.Number("dataset.rows"),
                version.Text("dataVintage")
            )
        );
        Near.Absolute(
            0.045,
            version.Number("document.marginals.escape_of_water.claimProbability"),
            0.005
        );

        var score = await service
            .Post("/v1/models/book/versions/1/score", new { datasetId, exposure = "exposure" })
            .Json();
        Near.Relative(version.Number("fit.bic"), score.Number("bic"), 1e-12);
        Assert.InRange(
            (
                await service
                    .Post(
                        "/v1/models/book/versions/latest/quotes",
                        """{"terms":{"deductible":10000}}"""
                    )
                    .Json()
            ).Number("loadingFactor"),
            1.2,
            2
        );

        var diagnostics = await service.Get("/v1/models/book/versions/1/diagnostics").Json();
        var edge = diagnostics.Items("edges").MaxBy(edge => edge.Number("logLikelihood"))!;
        var pair = await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "pair",
                    datasetId,
                    perils = edge["perils"],
                    request.exposure,
                }
            )
            .Json(201);
        Near.Relative(pair.Number("fit.logLikelihood"), edge.Number("logLikelihood"), 1e-6);
        Near.Relative(
            diagnostics.Number("marginals.flood.observedMean"),
            diagnostics.Number("marginals.flood.fittedMean"),
            0.05
        );
    }

    [Fact]
    public async Task The_order_of_the_file_and_the_thread_count_do_not_change_the_hash()
    {
        var lines = HomeBook.Csv(5000).TrimEnd().Split('\n');
        var mirrored = lines[1..]
            .Reverse()
            .Prepend(lines[0])
            .Select(line => string.Join(',', line.Split(',').Reverse()));
        using var single = new Service(("Limits:Threads", "1"));
        Assert.Equal(await HashAsync(service, lines), await HashAsync(single, mirrored));

        static async Task<string> HashAsync(Service on, IEnumerable<string> lines)
        {
            var request = new
            {
                model = "order",
                datasetId = await on.Dataset(string.Join('\n', lines)),
                perils = HomeBook.Perils,
                exposure = "exposure",
            };
            return (await on.Post("/v1/fits/vine", request).Json(201)).Text("hash");
        }
    }

    [Theory]
    [InlineData("1,5,5,0,x", """["a","hail"]""", "unknown-column", "perils[1]", "hail")]
    [InlineData("1,5,5,0,x", """["a","none"]""", "constant-column", "perils[1]", "none")]
    [InlineData("1,5,5,0,x", """["a","A "]""", "duplicate-peril", "perils[1]", "A")]
    [InlineData("1,5,5,0,x", """["a"]""", "out-of-range", "perils", "2 to 64")]
    [InlineData(
        "1,5,5,0,x",
        """["a","b"],"families":["gauss"]""",
        "unknown-family",
        "families[0]",
        "gaussian"
    )]
    [InlineData(
        "1,5,5,0,x",
        """["a","b"],"rotations":[45]""",
        "out-of-range",
        "rotations[0]",
        "270"
    )]
    [InlineData(
        "1,5,5,0,x",
        """["a","b"],"truncation":0""",
        "out-of-range",
        "truncation",
        "at least 1"
    )]
    [InlineData("1,5,lots,0,x", """["a","b"]""", "not-a-number", "perils[1]", "row 32")]
    [InlineData("1,-5,5,0,x", """["a","b"]""", "negative-values", "perils[0]", "row 32")]
    [InlineData("1,5,,0,x", """["a","b"]""", "missing-values", "perils[1]", "row 32")]
    [InlineData(
        "-1,5,5,0,x",
        """["a","b"],"negative":"drop" """,
        "out-of-range",
        "exposure",
        "row 32"
    )]
    [InlineData("year,5,5,0,x", """["a","b"]""", "not-a-number", "exposure", "row 32")]
    [InlineData(
        "NA,5,5,0,x",
        """["a","b"],"missing":"zero" """,
        "missing-values",
        "exposure",
        "row 32"
    )]
    public async Task Bad_input_names_its_cause_and_stores_nothing(
        string lastRow,
        string perils,
        string code,
        string field,
        string mention
    )
    {
        await FitAsync("refused", [.. Rows, lastRow], perils).Problem(422, code, field, mention);
        Assert.Equal(404, (await service.Get("/v1/models/refused")).Status);
    }

    [Fact]
    public Task Too_few_rows_are_refused() =>
        FitAsync("refused", Rows[..9], """["a","b"]""")
            .Problem(422, "too-few-rows", "datasetId", "9");

    [Theory]
    [InlineData("0,999,999,0,x", "", null, "zero-exposure")]
    [InlineData("1,999,NA,0,x", ""","missing":"drop" """, null, "missing-values")]
    [InlineData("1,999,NA,0,x", ""","missing":"zero" """, "1,999,0,0,x", "missing-values")]
    [InlineData("1,-3,999,0,x", ""","negative":"drop" """, null, "negative-values")]
    [InlineData("1,-3,999,0,x", ""","negative":"zero" """, "1,0,999,0,x", "negative-values")]
    public async Task A_row_that_is_dropped_or_mended_fits_as_the_clean_file_with_a_warning(
        string row,
        string rule,
        string? cleanRow,
        string warning
    )
    {
        var messy = await FitAsync("messy", [.. Rows, row], $"""["a","b"]{rule}""").Json(201);
        var clean = await FitAsync(
                "clean",
                cleanRow is null ? Rows : [.. Rows, cleanRow],
                """["a","b"]"""
            )
            .Json(201);
        Assert.Equal(
            (clean.Text("hash"), warning),
            (messy.Text("hash"), messy.Text("warnings.0.code"))
        );
        Assert.Contains("row 32", messy.Text("warnings.0.message"), StringComparison.Ordinal);
    }

    private async Task<Reply> FitAsync(string model, string[] rows, string perils)
    {
        var id = await service.Dataset($"years,a,b,none,note\n{string.Join('\n', rows)}");
        return await service.Post(
            "/v1/fits/vine",
            $$"""{"model":"{{model}}","datasetId":"{{id}}","exposure":"years","perils":{{perils}}}"""
        );
    }
}
