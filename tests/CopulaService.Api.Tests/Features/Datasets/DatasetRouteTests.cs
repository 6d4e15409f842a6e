using System.Net.Http.Headers;
using System.Net.Http.Json;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Documents;

namespace CopulaService.Api.Tests.Features.Datasets;

public sealed class DatasetRouteTests(Service service) : IClassFixture<Service>
{
    private const string Csv = "region,flood\nnorth,0\nsouth,NA\n,9\nwest,3\n";

    [Fact]
    public async Task An_upload_is_summarised_listed_and_deleted()
    {
        var reply = await service.Upload(Csv);
        var dataset = reply.Json(201);
        var location = reply.Headers.Location!.ToString();

        Assert.Equal(
            (CanonicalJson.Sha256(Csv), 4),
            (dataset.Text("sha256"), dataset.Number("rows"))
        );
        Assert.Equal(
            [
                """{"name":"region","type":"text","missing":1,"zeros":null,"min":null,"max":null,"mean":null,"decimal":"point"}""",
                """{"name":"flood","type":"number","missing":1,"zeros":1,"min":0,"max":9,"mean":4,"decimal":"point"}""",
            ],
            dataset.Items("columns").Select(column => column.ToJsonString())
        );
        Assert.Equal(reply.Body, (await service.Get(location)).Body);
        Assert.Contains(
            dataset.Text("id"),
            (await service.Get("/v1/datasets").Json()).Items().Select(item => item.Text("id"))
        );

        Assert.Equal(204, (await service.Delete(location)).Status);
        await service.Get(location).Problem(404, "dataset-not-found");
    }

    [Theory]
    [InlineData("text/csv")]
    [InlineData("application/json")]
    [InlineData("application/x-www-form-urlencoded")]
    public async Task The_raw_body_is_the_file_whatever_its_content_type(string type)
    {
        var dataset = await service
            .Post("/v1/datasets", new StringContent(Csv, new MediaTypeHeaderValue(type)))
            .Json(201);
        Assert.Equal(CanonicalJson.Sha256(Csv), dataset.Text("sha256"));
    }

    [Fact]
    public async Task A_form_gives_its_field_named_file()
    {
        var form = new MultipartFormDataContent
        {
            { new StringContent("x"), "note" },
            { new StringContent(Csv), "file", "losses.csv" },
        };
        Assert.Equal(
            CanonicalJson.Sha256(Csv),
            (await service.Post("/v1/datasets", form).Json(201)).Text("sha256")
        );

        var misnamed = new MultipartFormDataContent { { new StringContent(Csv), "data" } };
        await service.Post("/v1/datasets", misnamed).Problem(400, "missing-field", "file");
    }

    [Theory]
    [InlineData("multipart/form-data", "a\n1\n", "invalid-multipart")]
    [InlineData("multipart/form-data; boundary=b", "a\n1\n", "invalid-multipart")]
    [InlineData("multipart/form-data; boundary=b", "--b\r\nnonsense\r\n\r\n", "invalid-multipart")]
    [InlineData(
        "multipart/form-data; boundary=b",
        "--b\r\nContent-Disposition: form-data; name=file\r\n\r\na\n1\n",
        "incomplete-body"
    )]
    public Task A_broken_form_is_refused(string type, string body, string code) =>
        service
            .Post("/v1/datasets", new StringContent(body, MediaTypeHeaderValue.Parse(type)))
            .Problem(400, code);

    [Fact]
    public async Task A_caller_may_choose_the_id()
    {
        Assert.Equal(
            "book-2026",
            (await service.Upload(Csv, "?id=book-2026").Json(201)).Text("id")
        );
        await service.Upload("a\n1\n", "?id=book-2026").Problem(409, "dataset-exists", "id");
        await service.Upload(Csv, "?id=a%2Fb").Problem(422, "invalid-name", "id");
    }

    [Fact]
    public async Task An_id_or_a_key_never_replays_another_reading()
    {
        const string File = "flood;fire\n1,234;0\n";
        var key = ("Idempotency-Key", "upload-2");
        var first = await service.Upload(File, "?id=marks&decimal=comma", key).Json(201);

        await service
            .Upload(File, "?id=marks&decimal=point", key)
            .Problem(422, "idempotency-key-reused", "Idempotency-Key");
        await service
            .Upload(File, "?id=marks&decimal=point")
            .Problem(409, "dataset-exists", "id", "Another reading");
        Assert.Equal(
            first.ToJsonString(),
            (await service.Upload(File, "?id=marks&decimal=,&delimiter=;").Json(201)).ToJsonString()
        );
    }

    [Theory]
    [InlineData("encoding=klingon", 400, "invalid-query")]
    [InlineData("encoding=utf-7", 400, "invalid-query")]
    [InlineData("delimiter=colon", 400, "invalid-query")]
    [InlineData("decimal=yes", 400, "invalid-query")]
    [InlineData("headerRow=0", 400, "invalid-query")]
    [InlineData("totalsRow=7", 400, "invalid-query")]
    [InlineData("sheet=Losses", 422, "inapplicable-option")]
    public Task An_option_that_cannot_be_followed_is_named(string query, int status, string code) =>
        service.Upload(Csv, $"?{query}").Problem(status, code, query.Split('=')[0]);

    [SkippableFact]
    public void A_scratch_file_has_no_name_that_a_crash_could_leave_behind()
    {
        Skip.If(
            OperatingSystem.IsWindows(),
            "Windows itself deletes the file when its process ends."
        );
        using var file = ScratchFile.Create();
        file.WriteByte(7);
        file.Position = 0;
        Assert.Equal((false, 7), (File.Exists(file.Name), file.ReadByte()));
    }

    [Fact]
    public async Task A_retry_with_the_same_key_gets_the_first_answer()
    {
        var key = ("Idempotency-Key", "upload-1");
        var first = await service.Upload(Csv, "", key).Json(201);

        Assert.Equal(
            first.ToJsonString(),
            (await service.Upload(Csv, "", key).Json(201)).ToJsonString()
        );
        await service
            .Upload("a\n1\n", "", key)
            .Problem(422, "idempotency-key-reused", "Idempotency-Key");
        await service
            .Upload(Csv, "?id=other", key)
            .Problem(422, "idempotency-key-reused", "Idempotency-Key");
        await service
            .Upload(Csv, "", ("Idempotency-Key", new string('k', 256)))
            .Problem(400, "invalid-idempotency-key", "Idempotency-Key");
    }

    [Fact]
    public async Task Each_limit_is_named_when_it_is_passed()
    {
        using var small = new Service(
            ("Limits:UploadBytes", "40"),
            ("Limits:Rows", "2"),
            ("Limits:Columns", "2"),
            ("Limits:JsonBytes", "20")
        );

        await small.Upload("a,b\n1,2\n3,5\n").Json(201);
        await small.Upload("a\n1\n2\n4\n").Problem(413, "too-many-rows", null, "Limits__Rows");
        await small
            .Upload("a,b,c\n1,2,3\n")
            .Problem(413, "too-many-columns", null, "Limits__Columns");
        await small
            .Upload(new string('a', 41))
            .Problem(413, "body-too-large", null, "Limits__UploadBytes");

        // JsonContent does not state its length.
        await small
            .Post("/v1/datasets", JsonContent.Create(new string('a', 41)))
            .Problem(413, "body-too-large", null, "Limits__UploadBytes");
        await small
            .Put("/v1/models/a/aliases/b", new { version = 1, reason = "long" })
            .Problem(413, "body-too-large", null, "Limits__JsonBytes");
        Assert.Single((await small.Get("/v1/events").Json()).Items());
    }
}
