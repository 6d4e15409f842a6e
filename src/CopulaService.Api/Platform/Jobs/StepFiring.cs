using System.Globalization;
using CopulaService.Api.Platform.Jobs;
using Quartz;

namespace CopulaService.Api.Jobs;

/// <summary>
/// What Quartz runs. A cluster's store holds this type's full name, so it keeps its namespace: a
/// change would strand the jobs that are queued.
/// </summary>
internal sealed class StepFiring(JobRunner runner) : IJob
{
    public const string StepKey = "step";

    public async ValueTask Execute(
        IJobExecutionContext context,
        CancellationToken cancellationToken = default
    ) =>
        await runner.RunAsync(
            context.JobDetail.Key.Name,
            int.Parse(context.MergedJobDataMap.GetString(StepKey)!, CultureInfo.InvariantCulture),
            cancellationToken
        );
}
