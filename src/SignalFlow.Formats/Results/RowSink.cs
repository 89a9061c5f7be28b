namespace SignalFlow.Formats;

/// <summary>Writes the items of any stream to a file, as rows of text.</summary>
internal class RowSink : Sink
{
    private const int PieceBytes = 1 << 16;

    private readonly GrowingFile file;
    private readonly StreamWriter text;
    private readonly RowWriter rows;

    public RowSink(string path, RowWriter rows, WarningLog warnings)
    {
        this.rows = rows;
        FilePath = path;
        file = new GrowingFile(path, warnings);
        text = new StreamWriter(file.Pending, bufferSize: 1 << 14);
        rows.WriteHeader(text);
    }

    internal override string FilePath { get; }

    public override void Write(SignalBlock block) => Add(block);

    public override void Write(Epoch epoch) => Add(epoch);

    public override void Write(FeatureVector features) => Add(features);

    public override void Write(Decision decision) => Add(decision);

    public override void Commit() => Flush().Commit();

    internal override void SaveSoFar() => Flush().Publish();

    /// <summary>Gives the file, with every row so far in it.</summary>
    protected GrowingFile Flush()
    {
        text.Flush();
        file.Append();
        return file;
    }

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        base.Dispose(disposing);
    }

    private void Add<T>(T item)
        where T : struct, IStreamItem<T>
    {
        rows.Write(text, item);
        if (file.Pending.Length >= PieceBytes)
            Flush();
    }
}
