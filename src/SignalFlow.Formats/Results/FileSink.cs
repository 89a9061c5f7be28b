namespace SignalFlow.Formats;

/// <summary>Lets a plugin's sink write to a file that appears whole or not at all.</summary>
internal sealed class FileSink : Sink
{
    private readonly AtomicFile file;
    private readonly Sink contents;
    private bool isClosed;

    public FileSink(string path, Func<Stream, Sink> create)
    {
        FilePath = path;
        file = new AtomicFile(path);
        try
        {
            contents = create(file.Stream);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    internal override string FilePath { get; }

    public override void Write(SignalBlock block) => contents.Write(block);

    public override void Write(Epoch epoch) => contents.Write(epoch);

    public override void Write(FeatureVector features) => contents.Write(features);

    public override void Write(Decision decision) => contents.Write(decision);

    public override void Commit()
    {
        contents.Commit();
        // A writer may hold the last bytes until it is disposed.
        Close();
        file.Commit();
    }

    protected override void Dispose(bool disposing)
    {
        using (file)
            Close();
        base.Dispose(disposing);
    }

    private void Close()
    {
        if (isClosed)
            return;
        isClosed = true;
        contents.Dispose();
    }
}
