namespace CopulaService.Infrastructure.Datasets;

/// <summary>Room on disk for what is too large for memory.</summary>
internal static class ScratchFile
{
    /// <summary>A file that only this user can read, and that goes when it is closed.</summary>
    public static FileStream Create()
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
            BufferSize = 1 << 16,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(Path.Combine(Path.GetTempPath(), $"copula-{Guid.NewGuid():N}.tmp"), options);
    }
}
