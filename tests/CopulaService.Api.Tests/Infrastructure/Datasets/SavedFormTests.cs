using System.Text.Json.Nodes;

namespace CopulaService.Api.Tests.Infrastructure.Datasets;

public sealed class SavedFormTests(Service service) : IClassFixture<Service>
{
    private static readonly IReadOnlyList<CsvRow> Expected = ReferenceFiles.Rows(
        "Uploads/losses.csv"
    );
    private static readonly string[] Perils = ["Flood", "fire"];

    public static TheoryData<string> Forms => [.. SavedForms.All.Keys];

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Every_form_gives_the_same_numbers_keys_and_model(string name)
    {
        var form = SavedForms.All[name];
        var table = await service.Table(service.Upload(form.File, form.Query));

        Assert.Equal(form.Warnings, table.WarningCodes());
        Assert.Equal(Expected.Select(row => row.Text("policy")), await table.Texts("policy"));
        foreach (var column in (string[])["exposure", "flood", "fire"])
        {
            Assert.Equal(Expected.Select(row => row[column]), await table.Numbers(column));
            Assert.Equal(Expected.Max(row => row[column]), table.Column(column, "perils").Max);
        }

        var clean = await Fit(
            (await service.Upload(SavedForms.All["clean"].File).Json(201)).Text("id")
        );
        Assert.Equal(clean.Text("hash"), (await Fit(table.Dataset.Id)).Text("hash"));
        Assert.Equal(
            Perils.Order(),
            clean["document"]!["marginals"]!.AsObject().Select(peril => peril.Key).Order()
        );
    }

    private Task<JsonNode> Fit(string datasetId) =>
        service
            .Post(
                "/v1/fits/vine",
                new
                {
                    model = "forms",
                    datasetId,
                    perils = Perils,
                    exposure = " Exposure ",
                }
            )
            .Json(201);
}
