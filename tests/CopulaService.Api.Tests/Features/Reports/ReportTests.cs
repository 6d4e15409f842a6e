using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using CopulaService.Api.Demo;
using CopulaService.Api.Tests.Platform.Jobs;

namespace CopulaService.Api.Tests.Features.Reports;

public sealed partial class ReportTests(Service service) : IClassFixture<Service>
{
    private const string Simulation = """
        {"simulations": 2000, "steps": [
          {"variable": "a", "distribution": {"family": "normal", "parameters": {"mean": 0, "standardDeviation": 1}}},
          {"variable": "b", "distribution": {"family": "poisson", "parameters": {"mean": 2}}},
          {"variable": "vast", "formula": "0 * a + 1e200"},
          {"apply": {"family": "gumbel", "parameters": {"theta": 2}}, "to": ["a", "b"]}]}
        """;

    private static readonly (string, string) Html = ("Accept", "text/html");

    [Fact]
    public async Task A_fitted_vine_s_report_outlives_its_dataset_and_follows_reviews_and_aliases()
    {
        var datasetId = await service.Dataset(HomeBook.Csv(4000));
        var version = await service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "kept",
                    datasetId,
                    perils = HomeBook.Perils,
                    exposure = "exposure",
                }
            )
            .Json(201);
        var before = await Report("kept");
        Assert.Equal(204, (await service.Delete($"/v1/datasets/{datasetId}")).Status);
        await service
            .Post("/v1/models/kept/versions", new { document = HomeService.Document })
            .Json(201);
        await service
            .Post(
                "/v1/models/kept/versions/1/reviews",
                new { decision = "reject", comment = "Too few floods." }
            )
            .Json(201);
        await service.Put("/v1/models/kept/aliases/trial", new { version = 1 }).Json();
        await service
            .Put("/v1/models/kept/aliases/trial", new { version = 2, reason = "Superseded." })
            .Json();

        var after = await Report("kept");

        Assert.Equal(
            Pictures().Matches(before).Select(svg => svg.Value),
            Pictures().Matches(after).Select(svg => svg.Value)
        );
        Mentions(
            after,
            version.Text("hash"),
            version.Text("dataset.sha256"),
            "Tree 1",
            "weighted by 'exposure'",
            "Data, ",
            "1 in 200",
            "Too few floods.",
            "trial moved from version 1 to 2",
            "Superseded."
        );
        Assert.DoesNotContain("No data.", after, StringComparison.Ordinal);
        Mentions(
            Text(await service.Get("/")),
            "/v1/models/kept/versions/1/report",
            "trial (version 2)"
        );
    }

    [Theory]
    [InlineData("bare", "{}", "The document has none for a, b.", "no curve")]
    [InlineData(
        "heavy",
        """
            {"a": {"claimProbability": 0.1, "severity": {"family": "pareto", "parameters": {"shape": 0.5, "scale": 100}}},
             "b": {"claimProbability": 0, "severity": {"family": "pareto", "parameters": {"shape": 0.01, "scale": 100}}}}
            """,
        "no expected loss without a limit: a.",
        "1 in 200"
    )]
    public async Task An_imported_vine_s_report_says_what_is_absent(
        string model,
        string marginals,
        params string[] expected
    )
    {
        var edge = new
        {
            perils = new[] { "a", "b" },
            copula = new
            {
                family = "clayton",
                rotation = 90,
                parameters = new { theta = 2 },
            },
        };
        var vine = new { perils = edge.perils, edges = new[] { edge } };
        await service
            .Post(
                $"/v1/models/{model}/versions",
                new
                {
                    document = new
                    {
                        kind = "vine",
                        vine,
                        marginals = JsonElement.Parse(marginals),
                    },
                }
            )
            .Json(201);

        Mentions(await Report(model), [.. expected, "No data.", "clayton 90°, τ = -0.50"]);
    }

    [Fact]
    public async Task A_copula_fitted_to_joint_claims_is_not_described_as_a_policy()
    {
        var datasetId = await service.Dataset(HomeBook.Csv(20_000));
        await service
            .Post(
                "/v1/fits/copula",
                new
                {
                    model = "joint",
                    datasetId,
                    columns = new[] { "flood", "storm" },
                    rows = "both-positive",
                }
            )
            .Json();

        Mentions(
            await Report("joint"),
            "Every row has a loss on every peril",
            "The loss of one joint claim"
        );
    }

    [Fact]
    public async Task A_frequency_severity_model_has_its_own_report_whether_fitted_or_imported()
    {
        var datasetId = await service.Dataset(MotorBook.Csv(5000));
        var version = await service
            .Post(
                "/v1/fits/frequency-severity",
                new
                {
                    model = "motor",
                    datasetId,
                    columns = MotorBook.Columns,
                    frequency = new { family = "poisson" },
                    severity = new { family = "gamma" },
                    method = "conditional",
                }
            )
            .Json(201);
        await service
            .Post("/v1/models/copy/versions", new { document = version["document"] })
            .Json(201);

        Mentions(
            await Report("motor"),
            "5,000 policies",
            "Actual against expected severity",
            $"{version.Number("fit.comparison.0.bic"):N1}"
        );
        Mentions(await Report("copy"), "Factor by expected count", "No data.");
    }

    [Fact]
    public async Task A_simulation_is_the_same_page_directly_and_as_a_job()
    {
        var direct = Text(await service.Post("/v1/simulations", Simulation, Html));
        var job = await service.Client.Result(
            await service.Client.Start("/v1/simulations", Simulation, Html)
        );

        Assert.Equal(direct, Text(job));
        var rho = (await service.Post("/v1/simulations", Simulation).Json()).Number(
            "rankCorrelation.matrix.0.1"
        );
        Mentions(direct, $"ρ = {rho:F2}", "constant-variable");
        Assert.Equal(4, Pictures().Count(direct));
    }

    [Theory]
    [InlineData("*/*", "application/json")]
    [InlineData("text/html, application/json", "application/json")]
    [InlineData("text/html;q=0.5, text/csv", "text/csv")]
    [InlineData("text/html, text/csv;q=0.5, */*;q=0.1", "text/html")]
    public async Task A_simulation_is_a_page_only_when_that_is_preferred(
        string accept,
        string expected
    ) =>
        Assert.Equal(
            expected,
            (await service.Post("/v1/simulations", Simulation, ("Accept", accept))).MediaType
        );

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Pictures();

    private static void Mentions(string page, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, page, StringComparison.Ordinal));

    private static string Text(Reply reply)
    {
        Assert.True(reply is { Status: 200, MediaType: "text/html" }, reply.Body);
        Assert.StartsWith(
            "default-src 'none'",
            reply.Headers.GetValues("Content-Security-Policy").Single(),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "NaN",
            Regex.Replace(reply.Body, "sha256-\\S+", ""),
            StringComparison.Ordinal
        );
        return WebUtility.HtmlDecode(reply.Body);
    }

    private async Task<string> Report(string model) =>
        Text(await service.Get($"/v1/models/{model}/versions/1/report"));
}
