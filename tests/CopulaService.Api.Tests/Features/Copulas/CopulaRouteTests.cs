using CopulaService.Domain.Copulas;

namespace CopulaService.Api.Tests.Features.Copulas;

public sealed class CopulaRouteTests(Service service) : IClassFixture<Service>
{
    [Fact]
    public async Task Families_are_listed_page_by_page_with_their_ranges()
    {
        var first = await service.Get("/v1/copulas/families?limit=5").Json();
        var rest = await service.Get($"/v1/copulas/families?cursor={first.Text("next")}").Json();
        Assert.Equal(
            CopulaCatalogue.All.Select(family => family.Name),
            first.Items().Concat(rest.Items()).Select(family => family.Text("name"))
        );
        Assert.Equal("at least 1 and at most 100", first.Text("items.4.parameters.0.range"));
    }

    [Fact]
    public async Task Evaluate_gives_each_function_under_its_own_name()
    {
        var row = ReferenceFiles
            .Rows("pair-copulas.csv")
            .First(row =>
                row.Text("family") == "joe" && row["rotation"] == 90 && row["u1"] == 0.85
            );
        var copula = new
        {
            family = "joe",
            rotation = 90,
            parameters = new { theta = row["p1"] },
        };
        var answer = await service
            .Post(
                "/v1/copulas/evaluate",
                new { copula, points = new[] { new[] { row["u1"], row["u2"] } } }
            )
            .Json();
        const string Names =
            "pdf density.0,cdf cdf.0,hfunc1 h1.0,hfunc2 h2.0,hinv1 h1Inverse.0,hinv2 "
            + "h2Inverse.0,tau kendallTau";
        foreach (var pair in Names.Split(','))
        {
            Near.Absolute(row[pair.Split(' ')[0]], answer.Number(pair.Split(' ')[1]), 1e-9, pair);
        }
    }

    [Fact]
    public async Task A_sample_depends_on_its_seed_alone()
    {
        var rows = (await SampleAsync(1).Json()).Items("rows");
        Assert.Equal(11, rows.Length);
        Assert.Equal((await SampleAsync(1)).Body, (await SampleAsync(1)).Body);
        Assert.NotEqual(rows[0].Number("0"), (await SampleAsync(2).Json()).Number("rows.0.0"));

        Task<Reply> SampleAsync(int seed) =>
            service.Post(
                "/v1/copulas/sample",
                new
                {
                    copula = new { family = "frank", parameters = new { theta = 3 } },
                    count = 11,
                    seed,
                }
            );
    }

    [Theory]
    [InlineData(
        """{"family":"gumbel","dimension":3,"parameters":{"theta":2}}""",
        "[[0.5,0.5]]",
        422,
        "wrong-dimension",
        "points[0]"
    )]
    [InlineData(
        """{"family":"gumbel","parameters":{"theta":2}}""",
        "[[0.5,1.5]]",
        422,
        "out-of-range",
        "points[0][1]"
    )]
    [InlineData(
        """{"family":"gumbel","parameters":{"theta":2}}""",
        "[[0.5,0.5],[0.5]]",
        422,
        "wrong-dimension",
        "points[1]"
    )]
    [InlineData(
        """{"family":"student","parameters":{"rho":0.5}}""",
        "[]",
        400,
        "missing-field",
        "copula.parameters.df"
    )]
    [InlineData(
        """{"family":"gaussian","parameters":{"rho":1}}""",
        "[]",
        422,
        "out-of-range",
        "copula.parameters.rho"
    )]
    public Task Bad_input_names_its_field(
        string copula,
        string points,
        int status,
        string code,
        string field
    ) =>
        service
            .Post("/v1/copulas/evaluate", $$"""{"copula":{{copula}},"points":{{points}}}""")
            .Problem(status, code, field);
}
