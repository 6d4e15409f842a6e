using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Monitoring;

namespace CopulaService.Api.Platform.Operations;

/// <summary>Registers the runner, and every operation in the program.</summary>
internal static class OperationSetup
{
    public static IServiceCollection AddOperations(this IServiceCollection services)
    {
        var operations = typeof(IOperation)
            .Assembly.GetTypes()
            .Where(type =>
                type is { IsAbstract: false, IsNested: false }
                && type.IsAssignableTo(typeof(IOperation))
            );
        foreach (var type in operations)
        {
            services.AddSingleton(type);
            services.AddSingleton(provider => (IOperation)provider.GetRequiredService(type));
        }

        return services.AddSingleton(CreateTurns).AddSingleton<OperationRunner>();
    }

    private static Turns CreateTurns(IServiceProvider services)
    {
        var turns = new Turns(services.GetRequiredService<Limits>());
        var telemetry = services.GetRequiredService<Telemetry>();
        telemetry.AddGauge("copula.turns.running", "{request}", "Heavy work that is running.", () =>
            turns.Running
        );
        telemetry.AddGauge(
            "copula.turns.waiting",
            "{request}",
            "Heavy work that waits for a turn.",
            () => turns.Waiting
        );
        return turns;
    }
}
