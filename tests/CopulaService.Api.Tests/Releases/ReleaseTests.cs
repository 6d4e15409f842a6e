using System.Text.Json.Nodes;
using CopulaService.Domain.Pricing;

namespace CopulaService.Api.Tests.Releases;

/// <summary>
/// What each release wrote, kept in <c>tests/Releases</c>, must open in this one and give the same
/// answers.
/// </summary>
public sealed class ReleaseTests
{
    private static readonly string Samples = Checkout.PathOf("tests", "Releases");

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Samples).Select(folder => Path.GetFileName(folder))];

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task This_release_has_a_sample(bool postgres)
    {
        var folder = Path.Combine(Samples, typeof(Program).Assembly.GetName().Version!.ToString(3));
        if (!File.Exists(ReleaseSample.AnswersIn(folder, postgres)))
        {
            await ReleaseSample.WriteAsync(folder, postgres);
            Assert.Fail(
                $"{folder} was incomplete, and has been written. "
                    + "Commit it, and never change it once it is released."
            );
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public Task Its_sqlite_file_opens_whole(string release) => OpenAsync(release, postgres: false);

    [SkippableTheory]
    [MemberData(nameof(Releases))]
    public Task Its_postgres_dump_opens_whole(string release) => OpenAsync(release, postgres: true);

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_documents_import_with_the_same_hash_and_prices(string release)
    {
        using var service = new Service();
        foreach (var model in ReleaseSample.Models)
        {
            await service
                .Post(
                    $"/v1/models/{model}/versions",
                    new { document = JsonNode.Parse(Document(release, model)) }
                )
                .Json(201);

            // A price names its version's hash.
            await Priced(release, model).RepeatAsync(service);
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Its_documents_price_the_same_in_the_library(string release) =>
        Assert.All(ReleaseSample.Vines, model =>
        {
            var quote = new Pricer(VineModel.FromDocument(Document(release, model))).Quote(
                new(new(500, 20_000))
            );
            var answer = Priced(release, model).Answer;
            Near.Relative(answer.Number("expectedPayout"), quote.ExpectedPayout, 1e-9, model);
            Assert.Equal(
                answer.Items("warnings").Select(warning => warning.Text("code")),
                quote.Warnings.Select(warning => warning.Code)
            );
        });

    private static async Task OpenAsync(string release, bool postgres)
    {
        using var store = new Store(postgres);
        store.RestoreFrom(Path.Combine(Samples, release));
        using var service = store.Open(ReleaseSample.KeepJobs);
        foreach (
            var exchange in Exchange.Load(
                ReleaseSample.AnswersIn(Path.Combine(Samples, release), postgres)
            )
        )
        {
            // That release scored tied data by another model's likelihood. PricedLikelihoodTests
            // checks the right one.
            if (release == "1.0.0" && exchange.Path.EndsWith("/score", StringComparison.Ordinal))
            {
                exchange.Answer.AsObject().Remove("logLikelihood");
                exchange.Answer.AsObject().Remove("bic");
            }

            await exchange.RepeatAsync(service);
        }

        var added = await service
            .Post(
                "/v1/models/fitted/versions",
                new { document = JsonNode.Parse(Document(release, "fitted")) }
            )
            .Json(201);
        Assert.Equal(3, added.Number("version"));
        Assert.True((bool)(await service.Get("/v1/events/verification").Json())["intact"]!);
    }

    private static string Document(string release, string model) =>
        File.ReadAllText(Path.Combine(Samples, release, $"{model}.json"));

    private static Exchange Priced(string release, string model) =>
        Exchange
            .Load(ReleaseSample.AnswersIn(Path.Combine(Samples, release), postgres: false))
            .Single(exchange => exchange.Path == ReleaseSample.Pricing(model).Path);
}
