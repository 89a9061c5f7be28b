namespace SignalFlow.Formats;

/// <summary>Chooses the format of an output file by its name: a plugin's, rows of text, or a recording.</summary>
internal static class OutputFiles
{
    private static readonly string[] JsonExtensions = [".jsonl", ".ndjson", ".json"];
    private static readonly string[] TableExtensions = [".csv", ".tsv"];

    /// <exception cref="SignalFlowException">No format of that name holds the stream.</exception>
    public static void Check(string path, StreamInfo stream, NodeCatalog catalog)
    {
        var builtIn = stream is SignalInfo ? Recordings.WrittenExtensions : TableExtensions;
        if (
            Added(stream, catalog).Any(format => format.Names(path))
            || builtIn.Concat(JsonExtensions).Contains(ExtensionOf(path))
        )
            return;
        string[] known = [.. builtIn, ".jsonl", .. Added(stream, catalog).SelectMany(format => format.Extensions)];
        throw new SignalFlowException(
            $"{path} is in no format that holds {Phrase.Kinds(stream.Kind)}. "
                + $"End its name in one of {Phrase.List(known)}."
        );
    }

    public static Sink Create(string path, SinkContext context, NodeCatalog catalog)
    {
        var stream = context.Stream;
        var added = Added(stream, catalog).FirstOrDefault(format => format.Names(path));
        if (added is null && JsonExtensions.Contains(ExtensionOf(path)))
        {
            var lines = new JsonLinesWriter(context.InputId, stream);
            return stream is SignalInfo ? new JsonSignalSink(path, lines, context.Warnings) : Rows(lines);
        }
        if (stream is SignalInfo)
            return new RecordingSequence(CreateRecording(path, context, catalog));
        if (added is not null)
            return new FileSink(path, file => added.Create(file, context));
        return Rows(new CsvRowWriter(stream, ExtensionOf(path) == ".csv" ? ',' : '\t', context.Recording is not null));

        Sink Rows(RowWriter rows) => new RowSink(path, rows, context.Warnings);
    }

    public static Sink CreateRecording(string path, SinkContext context, NodeCatalog catalog) =>
        Added(context.Stream, catalog).FirstOrDefault(format => format.Names(path)) is { } added
            ? new FileSink(path, file => added.Create(file, context))
            : Recordings.Create(path, (SignalInfo)context.Stream, context.Warnings);

    private static IEnumerable<FileFormat> Added(StreamInfo stream, NodeCatalog catalog) =>
        catalog.Formats.Where(format => format.Writes.HasFlag(stream.Kind));

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
