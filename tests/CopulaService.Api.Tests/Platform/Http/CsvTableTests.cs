using System.Text;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Tests.Platform.Jobs;
using Microsoft.AspNetCore.Http;

namespace CopulaService.Api.Tests.Platform.Http;

public sealed class CsvTableTests
{
    [Fact]
    public async Task Text_cannot_become_a_formula_and_numbers_stay_numbers()
    {
        var context = new DefaultHttpContext();
        var body = new MemoryStream();
        context.Response.Body = body;
        object?[][] rows =
        [
            ["-1+2", -1.5],
            [" @a", double.NaN],
            ["a,\"b\"\n=c", null],
            ["x;=1", -3],
            ["＝1", "a-b"],
        ];

        await new CsvTable(["=id()", "loss"], rows).ExecuteAsync(context);

        Assert.Equal(
            "'=id(),loss\r\n'-1+2,-1.5\r\n' "
                + "@a,\r\n\"a,\"\"b\"\"\n'=c\",\r\n\"x;'=1\",-3\r\n'＝1,a-b\r\n",
            Encoding.UTF8.GetString(body.ToArray())
        );
        Assert.Equal("text/csv; charset=utf-8", context.Response.ContentType);
    }

    [Theory]
    [InlineData("home/versions/1/samples", """{"count": 1}""")]
    [InlineData("home/versions/1/aggregate", """{"policies": 1, "scenarios": 2}""")]
    [InlineData(
        "home/versions/1/quotes/batch",
        """{"quotes": [{"id": "=1+1"}, {"marginals": {"a;=1+1": {}}}]}"""
    )]
    [InlineData(
        "motor/versions/1/corrections",
        """{"policies": [{"id": "=1+1", "expectedCount": 1, "expectedSeverity": 1}]}"""
    )]
    public async Task No_route_writes_a_user_s_text_as_a_formula(string route, string body)
    {
        using var service = new Service();
        await service
            .Post(
                "/v1/models/home/versions",
                JobCalls.Import.Replace("\"a\"", "\"=1+1\"", StringComparison.Ordinal)
            )
            .Json(201);
        await service
            .Post(
                "/v1/models/motor/versions",
                """
                {"document": {"kind": "frequency-severity", "method": "independence", "parameters": {}, "rebase": 1,
                  "frequency": {"family": "poisson"}, "severity": {"family": "gamma", "dispersion": 1}}}
                """
            )
            .Json(201);

        var csv = (await service.Post($"/v1/models/{route}", body, ("Accept", "text/csv"))).Body;

        Assert.Contains("'=1+1", csv, StringComparison.Ordinal);
        Assert.DoesNotMatch("(^|[,;\n])\"?=", csv);
    }

    [Theory]
    [InlineData("text/csv", true)]
    [InlineData("application/json;q=0.5, Text/CSV", true)]
    [InlineData("application/json, text/csv;q=0.5", false)]
    [InlineData("text/csv;q=0", false)]
    [InlineData("*/*", false)]
    [InlineData(";;", false)]
    public void CSV_is_served_only_when_asked_for(string accept, bool wanted) =>
        Assert.Equal(wanted, WantedFormats.Parse(accept).Csv);
}
