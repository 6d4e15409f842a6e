using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Tests.Features.Models;

public sealed class RegistryRouteTests(Service service) : IClassFixture<Service>
{
    private IModelRegistry Registry => service.Resolve<IModelRegistry>();

    [Fact]
    public async Task A_version_is_served_and_exported_the_same_after_a_restart()
    {
        await Add("home", """{"theta": 1.50, "peril": "dégât"}""");
        var before = await service.Get("/v1/models/home/versions/1").Json();
        service.Restart();

        Assert.Equal(
            before.ToJsonString(),
            (await service.Get("/v1/models/home/versions/latest").Json()).ToJsonString()
        );
        Assert.Equal(
            (1.5, -7, "ann"),
            (before.Number("document.theta"), before.Number("fit.bic"), before.Text("createdBy"))
        );
        Assert.Null(before["evidence"]);
        var export = await service.Get("/v1/models/home/versions/1/export?format=document");
        Assert.Equal(before.Text("hash"), CanonicalJson.Sha256(export.Body));
    }

    [Fact]
    public async Task An_alias_is_moved_read_and_recorded()
    {
        const string Alias = "/v1/models/shop/aliases/production";
        await Add("shop");
        await Add("shop");
        var first = await service.Put(Alias, new { version = 1, reason = "Launch" }).Json();
        await service.Put(Alias, new { version = 2, expectedVersion = 1 }).Json();

        await service
            .Put(Alias, new { version = 1, expectedVersion = 1 })
            .Problem(409, "alias-moved", "expectedVersion", "version 2");
        Assert.Equal(
            first.ToJsonString(),
            (await service.Get($"{Alias}?asOf={first.Text("since")}").Json()).ToJsonString()
        );
        Assert.Equal(
            2,
            (await service.Get($"{Alias}?asOf=9999-01-01T09:00:00+09:00").Json()).Number("version")
        );
        Assert.Equal(
            2,
            (await service.Get("/v1/models/shop/versions/production").Json()).Number("version")
        );
        Assert.Equal(2, (await service.Get("/v1/models/shop").Json()).Number("aliases.production"));

        var moves = (await service.Get("/v1/models/shop/history?type=alias-moved").Json()).Items();
        Assert.Equal(
            [("anonymous", 1, "Launch"), ("anonymous", 2, null)],
            moves.Select(move => (move.Text("by"), move.Number("version"), (string?)move["reason"]))
        );
    }

    [Fact]
    public async Task Lists_take_filters_and_a_cursor()
    {
        await Add("farm", vintage: "Q1");
        await Add("farm", vintage: "Q2");
        await Add("farm", vintage: "Q1");
        const string List =
            "/v1/models/farm/versions?vintage=Q1&author=ann&kind=vine&from=2020-01-01&limit=1";

        var first = await service.Get(List).Json();
        var second = await service.Get($"{List}&cursor={first.Text("next")}").Json();

        Assert.Equal(
            (1, 3, null),
            (first.Number("items.0.version"), second.Number("items.0.version"), second["next"])
        );
        Assert.Equal(
            "farm",
            Assert.Single((await service.Get("/v1/models?vintage=Q2").Json()).Items()).Text("name")
        );
        Assert.Empty((await service.Get("/v1/models?before=2020-01-01").Json()).Items());
    }

    [Fact]
    public async Task What_is_missing_or_misnamed_is_told_apart()
    {
        await Add("boat");

        await service
            .Get("/v1/models/ship/history")
            .Problem(404, "model-not-found", null, "'ship'");
        await service
            .Get("/v1/models/boat/versions/2")
            .Problem(404, "version-not-found", null, "1 to 1");
        await service
            .Get("/v1/models/boat/versions/staging")
            .Problem(404, "alias-not-found", null, "'staging'");
        await service
            .Get("/v1/models/boat/versions/99999999999")
            .Problem(400, "invalid-reference", "ref");
        await service
            .Put("/v1/models/boat/aliases/staging", new { version = -1 })
            .Problem(404, "version-not-found", "version");
        await service
            .Put("/v1/models/boat/aliases/7", new { version = 1 })
            .Problem(422, "invalid-name", "alias");
        await service
            .Put("/v1/models/boat/aliases/Latest", new { version = 1 })
            .Problem(422, "invalid-name", "alias");
        await service
            .Put("/v1/models/boat/aliases/a%0Ab", new { version = 1 })
            .Problem(422, "invalid-name", "alias");
    }

    private Task<ModelVersion> Add(string model, string document = "{}", string? vintage = null) =>
        Registry.AddVersionAsync(
            new(model, "vine", document)
            {
                Fit = """{"bic": -7}""",
                Evidence = "{}",
                DataVintage = vintage,
            },
            new("ann")
        );
}
