using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Features.Pricing;

public sealed class BatchTests(HomeService service) : IClassFixture<HomeService>
{
    private const string Batch = $"{HomeService.Version}/quotes/batch";

    [Fact]
    public async Task A_list_equals_the_single_calls_and_a_bad_row_fails_alone()
    {
        var quotes = Enumerable
            .Range(0, 600)
            .Select(i =>
                JsonNode.Parse(
                    $$"""
                    {"id": "q{{i}}", "exposure": 0.5, "terms": {"deductible": {{10 * i}} },
                     "marginals": {"flood": {"claimProbability": {{i / 1e4}} } } }
                    """
                )!
            )
            .ToArray();
        quotes[3]["exposure"] = -1;
        quotes[4]["excess"] = 100;
        quotes[5]["terms"] = "none";
        var items = (await service.Post(Batch, new { quotes }).Json()).Items();
        Assert.Equal(
            quotes.Select(quote => quote.Text("id")),
            items.Select(item => item.Text("id"))
        );
        Assert.Equal(
            ["out-of-range", "unknown-field", "wrong-type"],
            items.Where(item => item["error"] is not null).Select(item => item.Text("error.code"))
        );
        Assert.Equal(["id", "error"], items[3].AsObject().Select(field => field.Key));
        foreach (var i in new[] { 0, 2, 6, 511, 512, 599 })
        {
            quotes[i].AsObject().Remove("id");
            await AssertEqualsSingleAsync(items[i], quotes[i]);
        }
    }

    [Fact]
    public async Task A_dataset_is_priced_row_by_row_with_shared_terms_and_its_own_columns()
    {
        // Long ids spread that column over several stored chunks.
        var rows = Enumerable
            .Range(0, 1500)
            .Select(i =>
                $"{new string('x', 200)}{i},0.5,{(i == 7 ? "high" : i == 8 ? "NA" : "0.05")},{9000 + i},{i}"
            );
        var request = JsonNode.Parse(
            """
            {"id": "policy", "exposure": "years", "predictions": {"flood": {"claimProbability": "p", "meanSeverity": "m"}},
             "terms": {"limit": 50000}, "termColumns": {"deductible": "excess"}, "marginals": {"fire": {"claimProbability": 0}}}
            """
        )!;
        request["datasetId"] = await service.Dataset(
            $"policy,years,p,m,excess\n{string.Join('\n', rows)}"
        );
        var items = (await service.Post(Batch, request).Json()).Items();
        Assert.Equal(
            Enumerable.Range(0, 1500).Select(i => $"{i}"),
            items.Select(item => item.Text("id")[200..])
        );
        Assert.Equal(
            ("not-a-number", "missing-values"),
            (items[7].Text("error.code"), items[8].Text("error.code"))
        );
        Assert.Contains("row 9", items[7].Text("error.detail"), StringComparison.Ordinal);
        await AssertEqualsSingleAsync(
            items[1400],
            JsonNode.Parse(
                """
                {"exposure": 0.5, "terms": {"deductible": 1400, "limit": 50000},
                 "marginals": {"flood": {"claimProbability": 0.05, "meanSeverity": 10400}, "fire": {"claimProbability": 0}}}
                """
            )!
        );
    }

    [Fact]
    public async Task CSV_has_one_line_a_policy_and_names_its_version_in_headers()
    {
        const string Request =
            """{"terms": {"deductible": 500}, "quotes": [{"id": "=SW1A"}, {"exposure": 0}]}""";
        var reply = await service.Post(Batch, Request, ("Accept", "text/csv"));
        var lines = reply.Body.Split("\r\n").Select(line => line.Split(',')).ToList();
        var json = (await service.Post(Batch, Request).Json()).Items()[0];
        Assert.Equal(
            lines[0][1..9].Select(column => json[column]!.ToJsonString()).Prepend("'=SW1A"),
            lines[1][..9]
        );
        Assert.Equal(("2", "", "exposure:"), (lines[2][0], lines[2][6], lines[2][10][..9]));
        const string Last = "expectedPayoutStandardError";
        Assert.True(json.Number(Last) > 0);
        Assert.Equal(
            (Last, json[Last]!.ToJsonString(), ""),
            (lines[0][11], lines[1][11], lines[2][^1])
        );
        Assert.Equal("1", reply.Headers.GetValues("Model-Version").Single());
    }

    [Theory]
    [InlineData("{}", 400, "invalid-batch", null)]
    [InlineData("""{"quotes": {}}""", 400, "wrong-type", "quotes")]
    [InlineData("""{"quotes": [], "exposure": "years"}""", 400, "invalid-batch", null)]
    [InlineData(
        """{"quotes": [{}], "terms": {"perils": {"hail": {}}}}""",
        422,
        "unknown-peril",
        "terms.perils.hail"
    )]
    [InlineData(
        """{"datasetId": "ID", "predictions": {"hail": {}}}""",
        422,
        "unknown-peril",
        "predictions.hail"
    )]
    [InlineData("""{"datasetId": "ID", "exposure": "term"}""", 422, "unknown-column", "exposure")]
    public async Task What_is_wrong_for_every_policy_is_refused_at_once(
        string body,
        int status,
        string code,
        string? field
    ) =>
        await service
            .Post(
                Batch,
                body.Replace("ID", await service.Dataset("years\n1\n"), StringComparison.Ordinal)
            )
            .Problem(status, code, field);

    private async Task AssertEqualsSingleAsync(JsonNode item, JsonNode request)
    {
        var single = (
            await service.Post($"{HomeService.Version}/quotes", request).Json()
        ).AsObject();
        single.Remove("model");
        item.AsObject().Remove("id");
        Assert.Equal(single.ToJsonString(), item.ToJsonString());
    }
}
