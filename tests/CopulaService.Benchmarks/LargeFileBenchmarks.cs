using System.Diagnostics;
using System.Text.Json;
using CopulaService.Api.Tests.Fixtures;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;
using CopulaService.Domain.Vines;

namespace CopulaService.Benchmarks;

/// <summary>
/// Uploads and fits files of eight perils, each on a service of its own that has done a small one
/// first.
/// </summary>
internal static class LargeFileBenchmarks
{
    private static readonly string[] Perils = [.. Home.Model.Vine.Perils, "hail", "frost"];

    public static async Task TimeAsync()
    {
        foreach (var claimProbability in new[] { 0.05, 1 })
        {
            foreach (var rows in new[] { 500_000, 5_000_000 })
            {
                using var folder = new TemporaryFolder();
                using var service = await RunningService.StartAsync(withHome: false);
                await UploadAndFitAsync(service, Write(folder, 20_000, claimProbability));
                var file = Write(folder, rows, claimProbability);
                var (upload, fit) = await UploadAndFitAsync(service, file);
                Timing.Report(
                    $"{rows:N0} rows in which {claimProbability:P0} of cells are claims, "
                        + $"{new FileInfo(file).Length >> 20} MB",
                    upload + fit,
                    $"upload {upload:F1} s, fit {fit:F1} s; {service.PeakMemory}"
                );
            }
        }
    }

    private static async Task<(double Upload, double Fit)> UploadAndFitAsync(
        RunningService service,
        string file
    )
    {
        var start = Stopwatch.GetTimestamp();
        await using var content = File.OpenRead(file);
        var datasetId = await service.UploadAsync(new StreamContent(content));
        var upload = Stopwatch.GetElapsedTime(start).TotalSeconds;
        await service.PostAsync(
            "/v1/fits/vine",
            JsonSerializer.Serialize(
                new
                {
                    model = "large",
                    datasetId,
                    perils = Perils,
                }
            )
        );
        return (upload, Stopwatch.GetElapsedTime(start).TotalSeconds - upload);
    }

    // Amounts have every digit, so that no two claims are equal and no rows with one merge.
    private static string Write(TemporaryFolder folder, int rows, double claimProbability)
    {
        var copula = Home.Model.Vine.Edges[0].Copula;
        var vine = new Vine(
            Perils,
            [
                .. Home.Model.Vine.Edges,
                new("storm", "hail", [], copula),
                new("hail", "frost", [], copula),
            ]
        );
        var marginal = new Marginal(claimProbability, Home.Model.Marginals["flood"].Severity);
        var sampler = new ModelSampler(
            new(vine, Perils.ToDictionary(peril => peril, _ => marginal)),
            SampleScale.Loss,
            [],
            null
        );
        var file = Path.Combine(folder.Path, $"{rows}.csv");
        File.WriteAllLines(
            file,
            sampler
                .Draw(rows, 1, Work.Default)
                .Table.Rows.Select(row => string.Join(',', row.ToArray()))
                .Prepend(string.Join(',', Perils))
        );
        return file;
    }
}
