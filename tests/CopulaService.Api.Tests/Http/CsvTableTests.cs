using System.Text;
using CopulaService.Api.Http;
using Microsoft.AspNetCore.Http;

namespace CopulaService.Api.Tests.Http;

public sealed class CsvTableTests
{
    [Fact]
    public async Task Text_cannot_become_a_formula_and_numbers_stay_numbers()
    {
        var context = new DefaultHttpContext();
        var body = new MemoryStream();
        context.Response.Body = body;
        object?[][] rows = [["-1+2", -1.5], [" @a", double.NaN], ["a,\"b\"\n=c", null], ["x;=1", -3]];

        await new CsvTable(["=id()", "loss"], rows).ExecuteAsync(context);

        Assert.Equal(
            "'=id(),loss\r\n'-1+2,-1.5\r\n' @a,\r\n\"a,\"\"b\"\"\n=c\",\r\n\"x;=1\",-3\r\n", Encoding.UTF8.GetString(body.ToArray()));
        Assert.Equal("text/csv; charset=utf-8", context.Response.ContentType);
    }

    [Theory]
    [InlineData("text/csv", true)]
    [InlineData("application/json;q=0.5, Text/CSV", true)]
    [InlineData("application/json, text/csv;q=0.5", false)]
    [InlineData("text/csv;q=0", false)]
    [InlineData("*/*", false)]
    [InlineData(";;", false)]
    public void CSV_is_served_only_when_asked_for(string accept, bool wanted)
    {
        var request = new DefaultHttpContext().Request;
        request.Headers.Accept = accept;
        Assert.Equal(wanted, CsvTable.IsWanted(request));
    }
}
