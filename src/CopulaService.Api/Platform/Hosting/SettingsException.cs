namespace CopulaService.Api.Platform.Hosting;

/// <summary>A setting that the service refuses to start with.</summary>
internal sealed class SettingsException(string message) : Exception(message)
{
    public static SettingsException At(IConfigurationSection setting, string reason) =>
        new($"{setting.Path.Replace(":", "__", StringComparison.Ordinal)}: {reason}");

    /// <summary>
    /// The operator needs the message and an exit code, not a stack trace and a core dump.
    /// </summary>
    public static void ExitWhenUnhandled() =>
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            if (unhandled.ExceptionObject is SettingsException refusal)
            {
                Console.Error.WriteLine(refusal.Message);
                Environment.Exit(1);
            }
        };
}
