using System.Text.Json;
using CopulaService.Api.Features.Pricing;
using CopulaService.Api.Platform.Jobs;
using CopulaService.Api.Platform.Operations;
using CopulaService.Infrastructure.Jobs;

namespace CopulaService.Api.Demo;

/// <summary>The finished job that the Swagger examples of the job routes name.</summary>
internal static class DemoJob
{
    public static async Task AddAsync(IServiceProvider services, string model, string author)
    {
        var job = new Job
        {
            Id = "demo",
            Path = $"/v1/models/{model}/versions/1/samples",
            Version = 1,
            CreatedBy = author,
        };
        var head = new JobHead(services.GetRequiredService<SampleModel>().Name, new(), new(), null);
        var request = new OnVersion<SamplesRequest>(new(model, "1"), new(Count: 20));
        await services
            .GetRequiredService<JobStore>()
            .AddAsync(
                job,
                JsonSerializer.Serialize(head, JobRequests.Json),
                JsonSerializer.SerializeToUtf8Bytes(request, JobRequests.Json),
                int.MaxValue,
                default
            );
        await services.GetRequiredService<JobRunner>().RunAsync(job.Id, Job.AnswerStep, default);
    }
}
