namespace SignalFlow.Formats;

/// <summary>Writes the items of any stream as rows of text.</summary>
internal sealed class RowSink : Sink
{
    private readonly StreamWriter text;
    private readonly RowWriter rows;

    public RowSink(Stream file, RowWriter rows)
    {
        this.rows = rows;
        text = new StreamWriter(file, bufferSize: 1 << 14, leaveOpen: true);
        rows.WriteHeader(text);
    }

    public override void Write(SignalBlock block) => rows.Write(text, block);

    public override void Write(Epoch epoch) => rows.Write(text, epoch);

    public override void Write(FeatureVector features) => rows.Write(text, features);

    public override void Write(Decision decision) => rows.Write(text, decision);

    public override void Commit() => text.Flush();
}
