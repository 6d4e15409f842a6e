namespace CopulaService.Api.Platform.Hosting;

/// <summary>A setting that the service refuses to start with.</summary>
internal sealed class SettingsException(string message) : Exception(message)
{
    public static SettingsException At(IConfigurationSection setting, string reason) =>
        new($"{setting.Path.Replace(":", "__", StringComparison.Ordinal)}: {reason}");

    /// <summary>
    /// Makes an unhandled one print its message and exit with code 1, since a stack trace and a
    /// core dump would not help the operator.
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
