using System.Diagnostics;
using Dapper;
using Npgsql;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>A throwaway PostgreSQL server on loopback, started on first use.</summary>
public sealed class PostgresServer : IDisposable
{
    private static readonly string[] Programs = ["initdb", "pg_ctl", "pg_dump", "psql"];
    private static readonly string? Binaries = FindBinaries();

    private readonly string _data = Path.Combine(
        Path.GetTempPath(),
        $"copula-postgres-{Guid.NewGuid():N}"
    );
    private int _port;
    private bool _running;

    /// <summary>
    /// Under CI=true there is no reason to skip: the tests run, and fail for want of a server.
    /// </summary>
    public static string? SkipReason =>
        Binaries is null && Environment.GetEnvironmentVariable("CI") != "true"
            ? $"PostgreSQL's {string.Join(", ", Programs)} are not installed."
            : null;

    /// <summary>The connection string of a new, empty database.</summary>
    public string CreateDatabase()
    {
        if (_port == 0)
        {
            Run(
                "initdb",
                "-D",
                _data,
                "-U",
                "postgres",
                "-A",
                "trust",
                "-E",
                "UTF8",
                "--no-locale",
                "--no-sync"
            );
            _port = ServiceProcess.FreePort();
            File.AppendAllLines(
                Path.Combine(_data, "postgresql.conf"),
                [
                    $"port = {_port}",
                    "listen_addresses = '127.0.0.1'",
                    "unix_socket_directories = ''",
                    "fsync = off",
                ]
            );

            // Nothing may depend on the server keeping UTC.
            File.AppendAllLines(
                Path.Combine(_data, "postgresql.conf"),
                ["timezone = 'Asia/Tokyo'"]
            );
            Start();
        }

        var (server, name) = (
            $"Host=127.0.0.1;Port={_port};Username=postgres",
            $"test_{Guid.NewGuid():N}"
        );
        using var connection = new NpgsqlConnection($"{server};Pooling=false");
        connection.Execute($"CREATE DATABASE {name}");
        return $"{server};Database={name}";
    }

    public void Start()
    {
        Run("pg_ctl", "-D", _data, "-l", Path.Combine(_data, "server.log"), "-w", "start");
        _running = true;
    }

    /// <param name="mode">"fast" tells its clients; "immediate" is a crash.</param>
    public void Stop(string mode = "fast")
    {
        Run("pg_ctl", "-D", _data, "-m", mode, "-w", "stop");
        _running = false;
    }

    public void Dispose()
    {
        if (_running)
        {
            Stop();
        }

        if (Directory.Exists(_data))
        {
            Directory.Delete(_data, recursive: true);
        }
    }

    private static string? FindBinaries()
    {
        // Debian keeps them off PATH, in a folder for each version.
        const string Debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(Debian)
            ? Directory.GetDirectories(Debian).OrderDescending(StringComparer.Ordinal).ToArray()
            : [];
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Concat(versions.Select(version => Path.Combine(version, "bin")))
            .FirstOrDefault(folder =>
                Programs.All(name =>
                    File.Exists(
                        Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name)
                    )
                )
            );
    }

    /// <summary>Runs one of PostgreSQL's own programs, and gives its output.</summary>
    public static string Run(string program, params string[] arguments) =>
        RunWithInput("", program, arguments);

    public static string RunWithInput(string input, string program, params string[] arguments)
    {
        var path = Path.Combine(
            Binaries ?? throw new InvalidOperationException("CI needs PostgreSQL's programs."),
            program
        );

        // PostgreSQL refuses to run as root.
        var start =
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess
                ? new ProcessStartInfo("runuser", ["-u", "postgres", "--", path, .. arguments])
                : new ProcessStartInfo(path, arguments);
        start.WorkingDirectory = Path.GetTempPath();
        start.RedirectStandardInput =
            start.RedirectStandardOutput =
            start.RedirectStandardError =
                true;
        using var process = Process.Start(start)!;
        var (output, errors) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }
}
