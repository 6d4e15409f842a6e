using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Shocks;

public sealed partial class ShockFitRouteTests(Service service) : IClassFixture<Service>
{
    private const string Columns = """ "year": "year", "region": "region" """;

    private static readonly PlantedYears Planted = new()
    {
        Years = 12,
        Regions = 4,
        Policies = 60,
        Rate = 0.3,
        Cv = 0.3,
        RegionalCv = 0.4,
        ShockRho = 0.6,
    };

    private static readonly string[][] Rows =
    [
        .. Planted.Csv(seed: 1).Split('\n').Skip(1).Select(line => line.Split(',')),
    ];

    [Fact]
    public async Task A_fit_is_stored_with_its_diagnostics_and_a_report_that_keeps_text_as_text()
    {
        var version = await Fit(Table(Changed(1, cells => $"<b>{cells[1]}")), model: "stored")
            .Json(201);
        Assert.Equal(("shocks", "year"), (version.Text("kind"), version.Text("fit.settings.year")));
        var diagnostics = await service.Get("/v1/models/stored/versions/1/diagnostics").Json();
        var found = diagnostics.At("shockEstimates.perils.a.frequency")!;
        Assert.Equal(
            Rows.GroupBy(row => row[0])
                .Select(year => (year.Key, (double)year.Count(row => row[2] != "0"))),
            found.Items("years").Select(year => (year.Text("year"), year.Number("claims")))
        );
        Near.Absolute(
            found.Number("cv.estimate"),
            diagnostics.Number("shocks.perils.a.frequency.cv"),
            1e-4
        );
        Assert.Equal("gaussian", diagnostics.Text("shocks.copula.family"));
        var report = (await service.Get("/v1/models/stored/versions/1/report")).Body;
        Assert.Contains("&lt;b&gt;R1", report, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>R1", report, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("shocks", "diagnostics")]
    [InlineData("vine", "export")]
    public async Task The_order_of_the_rows_changes_nothing(string kind, string route)
    {
        var (model, answers) = ($"order-{kind}", new List<string>());
        foreach (
            var rows in (IEnumerable<string[]>[])
                [Rows, Rows.OrderBy(row => row[3], StringComparer.Ordinal).Reverse()]
        )
        {
            await Fit(Table(rows), kind: kind, model: model).Json(201);
            var answer = await service.Get($"/v1/models/{model}/versions/latest/{route}").Json();
            answer.AsObject().Remove("model");
            answers.Add(answer.ToJsonString());
        }

        Assert.Equal(answers[0], answers[1]);
    }

    [Fact]
    public async Task Tables_that_cannot_show_shocks_are_refused_with_the_cause()
    {
        await Fit(Table(Rows.Where(row => row[0] is "2001" or "2002")))
            .Problem(422, "too-few-years", "year", "'2002'");
        await Fit(Table(Rows.Append(["", "R1", "0", "0"]))).Problem(422, "missing-values", "year");
        await Fit(Table(Rows.Append(["2001", "", "0", "0"])))
            .Problem(422, "missing-values", "region");
        await Fit(Table(Rows.Append(["2001.5", "R1", "0", "0"])))
            .Problem(422, "out-of-range", "year");
        await Fit(Table(Changed(3, _ => "0"))).Problem(422, "no-claims", "perils[1]");
        await Fit(
                Table(
                    Rows.DistinctBy(row => (row[0], row[1]))
                        .Select(row => new[] { row[0], row[1], "5", "7" })
                )
            )
            .Problem(422, "cannot-fit", "datasetId");
        await Fit(Table(Changed(1, cells => cells[0]))).Problem(422, "cannot-fit", "datasetId");
        await Fit(Table(Rows), """ "region": "region" """, "vine")
            .Problem(400, "missing-field", "year");
    }

    [Fact]
    public async Task Each_doubtful_table_gets_its_warning_and_a_sound_one_gets_none()
    {
        var rising = (Planted with { Trend = 0.15 }).Csv(seed: 1);
        (string Code, string Csv)[] cases =
        [
            ("few-years", Table(Rows.Take(5 * 240))),
            ("trend", rising),
            ("one-region", Table(Changed(1, _ => "7"))),
            ("years-are-text", Table(Changed(0, cells => $"FY{cells[0]}"))),
            ("years-apart", Table(Changed(0, cells => $"{cells[0]}0101"))),
            (
                "year-without-claims",
                Table(Changed(2, cells => cells[0] == "2005" ? "0" : cells[2]))
            ),
            ("always-claims", Table(Changed(2, cells => cells[2] == "0" ? "9" : cells[2]))),
            ("partial-year", Table(Rows.Where((row, i) => row[0] != "2012" || i % 3 == 0))),
            (
                "thin-regions",
                Table(Rows.Select((row, i) => new[] { row[0], $"{i % 240 / 2}", row[2], row[3] }))
            ),
        ];
        Assert.Empty(
            (await Fit(Table(Rows)).Json(201)).WarningCodes().Intersect(cases.Select(c => c.Code))
        );
        foreach (var (code, csv) in cases)
        {
            Assert.Contains(code, (await Fit(csv).Json(201)).WarningCodes());
        }
    }

    [Fact]
    public async Task Imported_shocks_are_compared_and_every_other_route_says_what_they_are_for()
    {
        const string Model = "/v1/models/expert";
        foreach (
            var (cv, copula) in (ValueTuple<string, string>[])
                [
                    ("0.1", """ "common": true """),
                    ("0.25", """ "copula": {"family": "gumbel", "parameters": {"theta": 1.5}} """),
                ]
        )
        {
            var peril = $$"""{"frequency": {"family": "gamma", "cv": {{cv}} } }""";
            await service
                .Post(
                    $"{Model}/versions",
                    $$"""{"document": {"kind": "shocks", "perils": {"a": {{peril}}, "b": {{peril}} }, {{copula}} } }"""
                )
                .Json(201);
        }

        var comparison = await service.Get($"{Model}/comparison").Json();
        Near.Absolute(0.15, comparison.Number("shocks.perils.0.frequency.cv.change"), 1e-12);

        // Gumbel's tau is 1 − 1/θ = 1/3, and sin(π/6) is a half.
        Near.Absolute(-0.5, comparison.Number("shocks.correlations.0.correlation.change"), 1e-9);
        Assert.Equal(["no-score"], comparison.WarningCodes());
        var id = await service.Dataset(Table(Rows));
        await service
            .Get($"{Model}/comparison?datasetId={id}")
            .Problem(422, "no-score", "datasetId");
        await service
            .Post($"{Model}/versions/1/score", new { datasetId = id })
            .Problem(422, "wrong-kind", null, "shockModel");
        await service
            .Post($"{Model}/versions/1/quotes", "{}")
            .Problem(422, "wrong-kind", null, "shockModel");
        await service.Put($"{Model}/aliases/production", new { version = 2 }).Json();
        foreach (
            var path in (string[])
                ["/", $"{Model}/versions/production/report", $"{Model}/versions/1/export"]
        )
        {
            Assert.Equal(200, (await service.Get(path)).Status);
        }
    }

    private static string Table(IEnumerable<string[]> rows, string more = "") =>
        string.Join(
            '\n',
            rows.Select(row => string.Join(',', row)).Prepend($"year,region,a,b{more}")
        );

    private static IEnumerable<string[]> Changed(int column, Func<string[], string> change) =>
        Rows.Select(row => (string[])[.. row[..column], change(row), .. row[(column + 1)..]]);

    private async Task<Reply> Fit(
        string csv,
        string fields = Columns,
        string kind = "shocks",
        string? model = null
    ) =>
        await service.Post(
            $"/v1/fits/{kind}",
            $$"""
            {"model": "{{model ?? kind}}", "datasetId": "{{await service.Dataset(csv)}}",
             "perils": ["a", "b"], {{fields}} }
            """
        );

    private Task<JsonNode> Export(string model) =>
        service.Get($"/v1/models/{model}/versions/latest/export").Json();
}
