namespace SignalFlow;

/// <summary>Turns the file system's exceptions into messages with a cure.</summary>
internal static class FileErrors
{
    public static bool Is(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" };

    /// <summary>A write past the size that the file system allows, which .NET reports as a bad argument.</summary>
    public static IOException TooLarge(ArgumentOutOfRangeException e) =>
        new("The file has reached the largest size allowed there.", e);

    public static SignalFlowException Reading(string path, Exception e) =>
        new(
            e switch
            {
                _ when Directory.Exists(path) => $"{path} is a folder. Name a file in it.",
                FileNotFoundException or DirectoryNotFoundException => $"{path} does not exist. {Similar(path)}",
                UnauthorizedAccessException => $"{path} may not be read. Check its permissions.",
                ArgumentException => $"\"{path}\" is not a valid path. Name a file.",
                _ => $"{path} cannot be read: {e.Message}",
            },
            e
        );

    public static SignalFlowException Writing(string path, Exception e) =>
        e switch
        {
            DirectoryNotFoundException => new SignalFlowException(
                $"{path} cannot be written because its folder does not exist. "
                    + "Create the folder, or choose another path.",
                e
            ),
            UnauthorizedAccessException => new SignalFlowException(
                $"{path} may not be written. Check the folder's permissions, or choose another path.",
                e
            ),
            ArgumentException => new SignalFlowException($"\"{path}\" is not a valid path. Name a file.", e),
            _ => new RunFailedException(
                $"{path} cannot be written: {e.Message.TrimEnd('.')}. "
                    + "Check that the disk has room, or choose another path.",
                e
            ),
        };

    private static string Similar(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        var names = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(2000).Select(Path.GetFileName)
            : [];
        return Phrase.Nearest(Path.GetFileName(path), names!) is { } nearest
            ? $"Did you mean {nearest}?"
            : "Check the path.";
    }
}
