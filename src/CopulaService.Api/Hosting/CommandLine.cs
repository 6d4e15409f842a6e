namespace CopulaService.Api.Hosting;

/// <summary>What the program's arguments mean beyond ASP.NET Core's own.</summary>
internal static class CommandLine
{
    /// <summary>The setting that <c>--demo</c> turns on.</summary>
    public const string Demo = "Demo";

    /// <summary>Configuration has no bare flags: it would take the next argument as the value of <c>--demo</c>.</summary>
    public static string[] ToSettings(string[] args) => [.. args.Select(arg => arg == "--demo" ? $"--{Demo}=true" : arg)];

    public static void ListenOnLoopbackByDefault(this WebApplicationBuilder builder)
    {
        string[] addresses = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (addresses.All(key => string.IsNullOrEmpty(builder.Configuration[key])))
        {
            builder.WebHost.UseUrls("http://localhost:5080");
        }
    }
}
