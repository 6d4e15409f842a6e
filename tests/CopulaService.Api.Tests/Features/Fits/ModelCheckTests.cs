using System.Text.Json.Nodes;
using CopulaService.Domain.Distributions;
using static CopulaService.Tests.Build;

namespace CopulaService.Api.Tests.Features.Fits;

/// <summary>
/// What a fit says when its model does not match its data, and who gets to hear it.
/// </summary>
public sealed class ModelCheckTests(Service service) : IClassFixture<Service>
{
    private const double Chance = 0.1;
    private const double Theta = 1.5;

    private static readonly PlantedBook Book = PlantedBook.Draw(
        ModelOf(
            VineOf("ab", Edge("ab", Copula("gumbel", Theta))),
            [.. Enumerable.Repeat(new Marginal(Chance, Severity("lognormal", 7, 1)), 2)]
        ),
        30_000,
        seed: 1
    );

    [Fact]
    public async Task A_right_model_passes_its_checks_and_its_diagnostics_mark_what_zeros_hide()
    {
        var version = await FitAsync("right", Book.ToCsv(), """["a", "b"]""");
        var diagnostics = await service.Get("/v1/models/right/versions/1/diagnostics").Json();
        var checks = diagnostics.Items("checks").ToDictionary(check => check.Text("kind"));

        // Gumbel's C(u, u) is u to the power 2^(1/θ).
        var neither = Math.Pow(1 - Chance, Math.Pow(2, 1 / Theta));
        Assert.Empty(version.WarningCodes());
        Assert.Equal(["claim-free", "spread", "joint-claims"], checks.Keys);
        Assert.All(checks.Values, check => Assert.True((bool)check["passed"]!));
        Near.Absolute(
            Book.Losses[0].Zip(Book.Losses[1]).Average(row => row == (0, 0) ? 1.0 : 0),
            checks["claim-free"].Number("observed"),
            1e-12
        );
        Near.Absolute(neither, checks["claim-free"].Number("modelled"), 0.006);
        Near.Relative(
            (neither - 1 + 2 * Chance) / (Chance * Chance),
            diagnostics.Number("jointClaimRatio.0.1"),
            0.06
        );
        Assert.True(
            (bool)diagnostics.At("extrapolated.kendallTau.0.1")!
                && (bool)diagnostics.At("edges.0.extrapolated.lowerTail")!
        );

        var report = (await service.Get("/v1/models/right/versions/1/report")).Body;
        Assert.InRange(
            report.IndexOf("Joint-claim ratio", StringComparison.Ordinal),
            0,
            report.IndexOf("Lower tail (* extrapolated)", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Measures_of_data_with_no_zeros_are_not_marked()
    {
        var continuous = Book with { Losses = Uniforms(Book.Truth.Vine, 500) };
        await FitAsync("continuous", continuous.ToCsv(), """["a", "b"]""");
        var diagnostics = await service.Get("/v1/models/continuous/versions/1/diagnostics").Json();
        Assert.False(
            (bool)diagnostics.At("extrapolated.kendallTau.0.1")!
                || (bool)diagnostics.At("extrapolated.lowerTail.0.1")!
        );
    }

    [Fact]
    public async Task A_misfit_reaches_every_call_that_prices_with_the_version()
    {
        const string Version = "/v1/models/wrong/versions/1";
        var version = await FitAsync(
            "wrong",
            Book.ToCsv(),
            """["a", "b"], "families": ["independence"]"""
        );
        Assert.Contains(
            "'a' and 'b' claim together",
            version.Text("warnings.0.message"),
            StringComparison.Ordinal
        );

        (string Path, string Body, string Warnings)[] calls =
        [
            ($"{Version}/quotes", "{}", "warnings"),
            ($"{Version}/quotes/batch", """{"quotes": [{}]}""", "items.0.warnings"),
            (
                $"{Version}/conditional-expectation",
                """{"target": "a", "given": [{"peril": "b", "aboveAmount": 0}]}""",
                "warnings"
            ),
            ($"{Version}/samples", """{"count": 2}""", "warnings"),
            ($"{Version}/aggregate", """{"policies": 10, "scenarios": 2000}""", "warnings"),
            (
                "/v1/simulations",
                """
                {"steps": [{"variable": "x", "values": [1, 2, 3]}, {"variable": "y", "values": [4, 5, 6]},
                           {"applyModel": {"name": "wrong", "ref": "1"}, "to": ["x", "y"]}]}
                """,
                "warnings"
            ),
        ];
        foreach (var (path, body, warnings) in calls)
        {
            Assert.Contains(
                "model-misfit",
                (await service.Post(path, body).Json()).WarningCodes(warnings)
            );
        }
    }

    [Fact]
    public async Task A_table_with_one_row_a_claim_is_stored_as_independent_and_points_to_from_claims()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 3000)
            .Select(row =>
                string.Join(
                    ',',
                    Enumerable
                        .Range(0, 6)
                        .Select(peril => peril == row % 6 ? random.Next(100, 9000) : 0)
                )
            );
        var version = await FitAsync(
            "listing",
            $"a,b,c,d,e,f\n{string.Join('\n', rows)}",
            """["a", "b", "c", "d", "e", "f"]"""
        );
        var quote = await service
            .Post("/v1/models/listing/versions/1/quotes", """{"terms": {"deductible": 10000}}""")
            .Json();

        Assert.Contains(
            "from-claims",
            version
                .Items("warnings")
                .Single(item => item.Text("code") == "exclusive-perils")
                .Text("message"),
            StringComparison.Ordinal
        );
        Assert.Equal(1, quote.Number("loadingFactor"));
        Assert.Contains("exclusive-perils", quote.WarningCodes());
    }

    [Fact]
    public async Task Perils_that_no_row_observes_together_are_named()
    {
        var apart = Book with
        {
            Losses =
            [
                .. Book.Losses.Select(
                    (column, peril) =>
                        column.Select((loss, row) => row % 2 == peril ? loss : double.NaN).ToArray()
                ),
            ],
        };
        var version = await FitAsync(
            "apart",
            apart.ToCsv(),
            """["a", "b"], "missing": "unobserved" """
        );
        Assert.Contains("never-observed-together", version.WarningCodes());
        Assert.Equal("independence", version.Text("document.vine.edges.0.copula.family"));
    }

    [Fact]
    public async Task Only_a_vine_can_leave_a_cell_unobserved() =>
        await service
            .Post(
                "/v1/fits/copula",
                new
                {
                    datasetId = await service.Dataset(Book.ToCsv()),
                    columns = new[] { "a", "b" },
                    missing = "unobserved",
                }
            )
            .Problem(422, "out-of-range", "missing", "drop");

    private async Task<JsonNode> FitAsync(string model, string csv, string perilsAndMore) =>
        await service
            .Post(
                "/v1/fits/vine",
                $$"""{"model": "{{model}}", "datasetId": "{{await service.Dataset(csv)}}", "perils": {{perilsAndMore}} }"""
            )
            .Json(201);
}
