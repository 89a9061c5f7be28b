namespace SignalFlow;

/// <summary>
/// A file that appears whole or not at all. Disposing it without <see cref="Commit"/> leaves any old file untouched.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly string draft;

    public AtomicFile(string path)
    {
        FileFence.Check(path);
        if (Directory.Exists(path))
            throw new SignalFlowException($"{path} is a folder. Name a file in it.");
        try
        {
            this.path = RealPath(path);
            draft = $"{this.path}.{Guid.NewGuid().ToString("N")[..8]}.tmp";
            Stream = new FileStream(
                draft,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 1 << 16
            );
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    public FileStream Stream { get; }

    public static void WriteText(string path, string text)
    {
        using var file = new AtomicFile(path);
        try
        {
            file.Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
            file.Commit();
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    /// <summary>Refuses an output that is one of the inputs, by whatever link it is reached.</summary>
    public static void RefuseToOverwrite(string output, IEnumerable<string> inputs)
    {
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (File.Exists(output) && inputs.Where(File.Exists).Select(RealPath).Contains(RealPath(output), comparer))
            throw new SignalFlowException(
                $"{output} is also an input, and writing would destroy it. Choose another name for the output."
            );
    }

    /// <summary>The full path with every symbolic link followed.</summary>
    public static string RealPath(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        var file = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(path)));
        return file.LinkTarget is null
            ? file.FullName
            : RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    public void Commit()
    {
        // Whoever wrote it may have closed it already.
        if (Stream.CanWrite)
            Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(draft, path, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException)
        {
            // A full disk fails the last flush too; the draft is being discarded anyway.
        }
        File.Delete(draft);
    }
}
