using CopulaService.Api.Jobs;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Demo;

/// <summary>The finished job that the Swagger examples of the job routes name.</summary>
internal static class DemoJob
{
    public static async Task AddAsync(IServiceProvider services, string model, string author)
    {
        var job = new Job { Id = "demo", Path = $"/v1/models/{model}/versions/1/samples", Version = 1, CreatedBy = author };
        var request = new JobRequest("/v1/models/{name}/versions/{ref}/samples", new() { ["name"] = model, ["ref"] = "1" });
        await services.GetRequiredService<JobStore>().AddAsync(job, request.ToJson(), [.. """{"count": 20}"""u8], int.MaxValue, default);
        await services.GetRequiredService<JobRunner>().RunAsync(job.Id, Job.AnswerStep, default);
    }
}
