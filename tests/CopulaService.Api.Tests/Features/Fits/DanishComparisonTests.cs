using Xunit.Abstractions;

namespace CopulaService.Api.Tests.Features.Fits;

public sealed class DanishComparisonTests(Service service, ITestOutputHelper output)
    : IClassFixture<Service>
{
    [RealDataFact]
    public Task With_maximum_ranks_only_power_divergence_passes() => CompareAsync("max");

    [RealDataFact]
    public Task With_mid_evaluation_only_power_divergence_passes() =>
        CompareAsync("mid-evaluation");

    private async Task CompareAsync(string ties)
    {
        const int replicates = 1000;
        var datasetId = await service.Dataset(
            await File.ReadAllTextAsync(RealData.PathOf("danish-material-profits.csv"))
        );
        foreach (
            var expected in ReferenceFiles
                .Rows("danish-goodness-of-fit.csv")
                .Where(row => row.Text("ties") == ties)
        )
        {
            var (family, pValue) = (expected.Text("family"), expected["p_value"]);
            var request = new
            {
                datasetId,
                columns = new[] { "material", "profits" },
                families = new[] { family },
                rotations = new[] { expected["rotation"] },
                method = "tau",
                replicates,
                ties,
            };
            var fit = await service.Post("/v1/fits/copula", request).Json();
            output.WriteLine($"{expected}: {fit.ToJsonString()}");
            Near.Absolute(0.3609, fit.Number("kendallTau"), 5e-5);
            Near.Absolute(
                expected["parameter"],
                (double)fit.At("selected.parameters")!.AsObject().Single().Value!,
                1e-8,
                family
            );
            Near.Absolute(
                expected["statistic"],
                fit.Number("candidates.0.statistic"),
                1e-8,
                family
            );

            // Three standard errors of the bootstrap; a p-value at its floor is known only to be
            // under 3 in 1,000.
            Near.Absolute(
                pValue,
                fit.Number("candidates.0.pValue"),
                3 * Math.Sqrt(Math.Max(pValue, 0.003) / replicates),
                family
            );
            Assert.Equal(
                pValue < 0.05,
                fit.Items("warnings").Any(warning => warning.Text("code") == "all-rejected")
            );
            Assert.DoesNotContain(fit.Items("warnings"), warning =>
                warning.Text("code") == "ties-bias-test"
            );
        }
    }
}
