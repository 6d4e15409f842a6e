using CopulaService.Domain;

namespace CopulaService.Infrastructure.Datasets.Formats;

/// <summary>
/// Turns a library's failure on a file into a refusal. Decoders throw almost any exception at
/// damaged input.
/// </summary>
internal static class Damage
{
    public static T Guard<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (OutOfMemoryException)
        {
            throw new ProblemException(
                ProblemKind.TooLarge,
                "part-too-large",
                null,
                $"A part of the {format} file is too large for the service's memory, or its size "
                    + "is damaged. Save the table as CSV."
            );
        }
        catch (Exception error)
            when (error is not (ProblemException or OperationCanceledException)
                && !IsOfTheDisk(error)
            )
        {
            throw Found(format);
        }
    }

    public static ProblemException Found(string format) =>
        ProblemException.Impossible(
            "corrupt-file",
            null,
            $"The {format} file is damaged or cut short. "
                + "Save and send it again; with curl, by --data-binary."
        );

    /// <summary>
    /// Error numbers for a full or failing disk, on Unix and on Windows. Those are the service's
    /// fault, not the file's.
    /// </summary>
    private static bool IsOfTheDisk(Exception error) =>
        error
            is UnauthorizedAccessException
                or DirectoryNotFoundException
                or IOException { HResult: 5 or 28 or 122 or -2147024784 };
}
