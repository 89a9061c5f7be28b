namespace SignalFlow.Formats;

/// <summary>A row per feature vector or decision, or per sample of each epoch.</summary>
internal sealed class CsvRowWriter(StreamInfo stream, char separator, bool namesRecording) : RowWriter(stream)
{
    public override void WriteHeader(TextWriter text)
    {
        string[] extra = Stream switch
        {
            DecisionsInfo => ["label"],
            EpochsInfo => ["sample"],
            _ => [],
        };
        string[] names =
        [
            "time",
            "start",
            "trial",
            "truth",
            .. extra,
            .. Names,
            .. namesRecording ? new[] { "recording" } : [],
        ];
        text.Write(string.Join(separator, names.Select(CsvCell.Escape)) + "\n");
    }

    public override void Write(TextWriter text, in Row row)
    {
        for (var at = 0; at < row.Values.Length; at += Names.Length)
        {
            WriteNumber(text, row.Stamp.Time);
            WriteCell(text, row.Stamp.Start);
            WriteCell(text, row.Stamp.Trial);
            WriteCell(text, row.Stamp.Truth);
            if (Stream is DecisionsInfo)
                WriteCell(text, row.Label);
            if (Stream is EpochsInfo)
                WriteCell(text, at / Names.Length);
            foreach (var value in row.Values.Slice(at, Names.Length))
                WriteCell(text, value);
            if (namesRecording)
                WriteCell(text, row.Stamp.Recording);
            text.Write('\n');
        }
    }

    private void WriteCell(TextWriter text, double value)
    {
        text.Write(separator);
        WriteNumber(text, value);
    }

    private void WriteCell(TextWriter text, string? value)
    {
        text.Write(separator);
        text.Write(CsvCell.Escape(value ?? ""));
    }
}
