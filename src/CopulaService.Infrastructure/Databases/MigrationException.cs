namespace CopulaService.Infrastructure.Databases;

/// <summary>The schema cannot be brought to what this release needs.</summary>
internal sealed class MigrationException(string message) : Exception(message);
