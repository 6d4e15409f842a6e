namespace CopulaService.Api.Tests.Fixtures;

internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("copula-tests-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
