namespace CopulaService.Infrastructure.Datasets;

/// <summary>Room on disk for what is too large for memory.</summary>
internal static class ScratchFile
{
    /// <summary>
    /// A file that only this user can read, and that goes when it is closed or the process dies.
    /// </summary>
    public static FileStream Create()
    {
        var path = Path.Combine(Path.GetTempPath(), $"copula-{Guid.NewGuid():N}.tmp");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 1 << 16,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        // On Unix it is the runtime that deletes on close, which SIGKILL prevents. A file with no
        // name needs no deleting.
        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
