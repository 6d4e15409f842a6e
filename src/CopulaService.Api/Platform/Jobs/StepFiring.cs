using System.Globalization;
using CopulaService.Api.Platform.Jobs;
using Quartz;

namespace CopulaService.Api.Jobs;

/// <summary>
/// The class that Quartz runs for each step. Quartz stores its full name in the database, so
/// renaming it or its namespace would strand the jobs that are queued.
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
