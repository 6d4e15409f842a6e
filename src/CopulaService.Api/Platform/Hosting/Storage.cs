using System.Data.Common;
using CopulaService.Domain.Registry;
using CopulaService.Infrastructure.Databases;
using CopulaService.Infrastructure.Datasets;
using CopulaService.Infrastructure.Registry;

namespace CopulaService.Api.Platform.Hosting;

/// <summary>Chooses the database from the settings, and opens it.</summary>
internal static partial class Storage
{
    public static IServiceCollection AddStorage(this IServiceCollection services) =>
        services
            .AddSingleton(provider => Choose(provider.GetRequiredService<IConfiguration>()))
            .AddSingleton<IModelRegistry, ModelRegistry>()
            .AddSingleton<IBacktestStore, BacktestStore>()
            .AddSingleton<DatasetStore>();

    public static void MigrateDatabase(this WebApplication app)
    {
        try
        {
            var database = app.Services.GetRequiredService<Database>();
            LogLocation(app.Logger, database.Location);
            if (database is PostgresDatabase postgres)
            {
                postgres.EndedStalled += count => LogStalled(app.Logger, count);
            }

            database.Migrate();
        }
        catch (Exception failure)
            when (failure
                    is DbException
                        or MigrationException
                        or IOException
                        or UnauthorizedAccessException
                        or ArgumentException
            )
        {
            var setting = PostgresOf(app.Configuration) is null
                ? "Registry:DataDirectory"
                : "ConnectionStrings:Registry";
            throw SettingsException.At(
                app.Configuration.GetSection(setting),
                $"The registry cannot be opened. {failure.Message}"
            );
        }
    }

    /// <summary>The connection string, or null if the embedded database is to be used.</summary>
    public static string? PostgresOf(IConfiguration settings) =>
        settings.GetConnectionString("Registry") is { Length: > 0 } connectionString
            ? connectionString
            : null;

    private static Database Choose(IConfiguration settings) =>
        PostgresOf(settings) is { } connectionString
            ? new PostgresDatabase(connectionString)
            : new SqliteDatabase(
                settings["Registry:DataDirectory"] is { Length: > 0 } directory
                    ? directory
                    : DefaultDirectory()
            );

    private static string DefaultDirectory() =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "CopulaService"
        );

    [LoggerMessage(LogLevel.Information, "The registry is in the {Location}")]
    private static partial void LogLocation(ILogger logger, string location);

    [LoggerMessage(LogLevel.Warning, "Ended {Count} transactions whose instance had gone silent")]
    private static partial void LogStalled(ILogger logger, int count);
}
