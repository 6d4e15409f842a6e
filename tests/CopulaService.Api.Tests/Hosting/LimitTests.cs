using CopulaService.Api.Hosting;
using CopulaService.Api.Tests.Access;

namespace CopulaService.Api.Tests.Hosting;

public sealed class LimitTests
{
    [Fact]
    public void The_manual_lists_every_limit() => Assert.All(
        typeof(Limits).GetProperties(),
        limit => Assert.Contains($"| `Limits__{limit.Name}` |", ReferenceFiles.Text("operations.md"), StringComparison.Ordinal));

    [Fact]
    public async Task Perils_are_bounded_in_fits_and_both_kinds_of_import()
    {
        using var service = new Service(("Limits:Perils", "5"));
        string[] six = ["a", "b", "c", "d", "e", "f"];
        await service.Post("/v1/fits/vine", new { model = "m", datasetId = "none", perils = six })
            .Problem(422, "limit-exceeded", "perils", "Limits__Perils");
        await service.Post("/v1/models/m/versions", new { document = HomeService.Document })
            .Problem(422, "limit-exceeded", "document.vine.perils", "Limits__Perils");
        await service.Post("/v1/models/m/versions", new { vinecopulib = new { }, perils = six })
            .Problem(422, "limit-exceeded", "perils", "Limits__Perils");
    }

    [Fact]
    public async Task Fifty_perils_are_fitted_and_priced()
    {
        using var service = new Service();
        var (random, perils) = (new Random(5), Enumerable.Range(0, 50).Select(i => $"p{i}").ToList());
        var rows = Enumerable.Range(0, 400).Select(_ => perils.ConvertAll(_ => random.Next(10) == 0 ? random.Next(100, 200) : 0)).ToList();
        var datasetId = await service.Dataset(string.Join('\n', [string.Join(',', perils), .. rows.Select(row => string.Join(',', row))]));
        await service.Post("/v1/fits/vine", new { model = "wide", datasetId, perils, truncation = 1 }).Json(201);
        var quote = await service.Post("/v1/models/wide/versions/1/quotes", "{}").Json();
        Near.Relative(rows.Average(row => row.Sum()), quote.Number("expectedPayout"), 0.01);
    }

    [Theory]
    [InlineData(32, 400, "wrong-type", "copula")]
    [InlineData(33, 422, "limit-exceeded", null)]
    [InlineData(1_000_000, 422, "limit-exceeded", null)]
    public async Task Json_nests_up_to_the_limit(int depth, int status, string code, string? field)
    {
        using var service = new Service();
        await service.Post("/v1/copulas/sample", $"{{\"copula\": {new string('[', depth - 1)}{new string(']', depth - 1)}}}")
            .Problem(status, code, field, field ?? "Limits__JsonDepth");
    }

    [Fact]
    public async Task Each_caller_has_requests_of_their_own_and_probes_use_none()
    {
        using var service = new Service(
            [("Limits:RequestsPerMinute", "2"), .. KeyedService.Key("ann", "reader"), .. KeyedService.Key("bob", "reader")]);
        await service.Get("/v1/models", KeyedService.As("ann")).Json();
        await service.Get("/v1/events", KeyedService.As("ann")).Json();

        var refused = service.Get("/v1/models", KeyedService.As("ann"));
        await refused.Problem(429, "too-many-requests", null, "Limits__RequestsPerMinute");
        Assert.Equal(TimeSpan.FromSeconds(30), (await refused).Headers.RetryAfter?.Delta);
        await service.Get("/v1/models", KeyedService.As("bob")).Json();
        await service.Get("/health/ready", KeyedService.As("ann")).Json();
    }
}
