using CopulaService.Api.Platform.Access;

namespace CopulaService.Api;

/// <summary>What the program's arguments mean beyond ASP.NET Core's own.</summary>
internal static class CommandLine
{
    /// <summary>The setting that <c>--demo</c> turns on.</summary>
    public const string Demo = "Demo";

    private const string Usage = $"""
        Usage: copula-service [--demo] [--urls URL] [--Section:Key=VALUE]...
               copula-service {KeyCommand.Name} NAME ROLE [ROLE...]
               copula-service --version | --help

        Serves http://localhost:5080, with Swagger UI at /swagger, until Ctrl+C.
          --demo    adds invented models and data, on which every example runs
          --urls    listens elsewhere; beyond this machine it needs a key or an identity provider
          {KeyCommand.Name}   makes an API key and prints its settings
        A setting can also be an environment variable, Section__Key. docs/operations.md lists them.
        """;

    /// <summary>
    /// Runs a command that does not start the service, such as --help, and returns its exit code.
    /// It returns null if the service should start.
    /// </summary>
    public static int? RunCommand(string[] args) =>
        args switch
        {
            [KeyCommand.Name, .. var rest] => KeyCommand.Run(
                rest,
                CreateBuilder([]).Configuration,
                Console.Out,
                Console.Error
            ),
            ["--version"] => Print(
                Console.Out,
                $"{typeof(CommandLine).Assembly.GetName().Version?.ToString(3)}",
                0
            ),
            _ when args.Intersect(["--help", "-h", "-?"]).Any() => Print(Console.Out, Usage, 0),
            _ when FindUnknownArgument(args) is { } unknown => Print(
                Console.Error,
                $"'{unknown}' is not an option, or lacks its value.\n\n{Usage}",
                2
            ),
            _ => null,
        };

    // .NET's configuration would take the argument after --demo as its value, so the flag is
    // rewritten as a setting. Reloading is turned off because settings are read only once, and
    // watching for changes would walk every folder below the working directory.
    public static WebApplicationBuilder CreateBuilder(string[] args) =>
        WebApplication.CreateBuilder([
            "--hostBuilder:reloadConfigOnChange=false",
            .. args.Select(arg => arg == "--demo" ? $"--{Demo}=true" : arg),
        ]);

    public static void ListenOnLoopbackByDefault(this WebApplicationBuilder builder)
    {
        string[] addresses =
        [
            WebHostDefaults.ServerUrlsKey,
            WebHostDefaults.HttpPortsKey,
            WebHostDefaults.HttpsPortsKey,
        ];
        if (addresses.All(key => string.IsNullOrEmpty(builder.Configuration[key])))
        {
            builder.WebHost.UseUrls("http://localhost:5080");
        }
    }

    // .NET's configuration ignores an argument that is not a setting, so a mistyped flag would
    // otherwise go unnoticed.
    private static string? FindUnknownArgument(string[] args)
    {
        for (var i = 0; i < args.Length; i++)
        {
            if (args[i] == "--demo" || (args[i].Contains('=') && args[i] is not ['-', not '-', ..]))
            {
                continue;
            }

            if (
                args[i] is not ['-', '-', _, ..]
                || i + 1 == args.Length
                || args[i + 1] is ['-', '-', ..]
            )
            {
                return args[i];
            }

            i++;
        }

        return null;
    }

    private static int Print(TextWriter output, string text, int exitCode)
    {
        output.WriteLine(text);
        return exitCode;
    }
}
