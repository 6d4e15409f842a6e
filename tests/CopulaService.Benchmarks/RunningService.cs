using System.Text;
using System.Text.Json.Nodes;
using CopulaService.Api.Tests.Fixtures;

namespace CopulaService.Benchmarks;

/// <summary>
/// The service in its own process, with the reference model as <c>home</c> behind the alias
/// <c>live</c>.
/// </summary>
internal sealed class RunningService(TemporaryFolder folder, ServiceProcess process) : IDisposable
{
    public const string Live = "/v1/models/home/versions/live";

    public ServiceProcess Process { get; private set; } = process;

    public string PeakMemory => $"peak {Process.Usage.PeakWorkingSet64 >> 20} MB";

    public static async Task<RunningService> StartAsync(bool withHome = true)
    {
        var folder = new TemporaryFolder();
        var service = new RunningService(folder, await LaunchAsync(folder));
        if (withHome)
        {
            await service.PostAsync(
                "/v1/models/home/versions",
                $$"""{"document": {{Home.Document}} }"""
            );
            (
                await service.Process.Client.PutAsync(
                    "/v1/models/home/aliases/live",
                    Json("""{"version": 1}""")
                )
            ).EnsureSuccessStatusCode();
        }

        return service;
    }

    public static StringContent Json(string body) => new(body, Encoding.UTF8, "application/json");

    public Task<string> PostAsync(string path, string body) => PostAsync(path, Json(body));

    public async Task<string> PostAsync(string path, HttpContent body)
    {
        using var response = await Process.Client.PostAsync(path, body);
        var text = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? text : throw new InvalidOperationException(text);
    }

    public Task<string> UploadAsync(string csv) => UploadAsync(new StringContent(csv));

    public async Task<string> UploadAsync(HttpContent file) =>
        (string)JsonNode.Parse(await PostAsync("/v1/datasets", file))!["id"]!;

    /// <summary>Starts a new process on the same data.</summary>
    public async Task RestartAsync()
    {
        Process.Dispose();
        Process = await LaunchAsync(folder);
    }

    public void Dispose()
    {
        Process.Dispose();
        folder.Dispose();
    }

    private static Task<ServiceProcess> LaunchAsync(TemporaryFolder folder) =>
        ServiceProcess.StartAsync(
            $"Registry:DataDirectory={folder.Path}",
            "ConnectionStrings:Registry=",
            "Limits:DirectSeconds=3600"
        );
}
