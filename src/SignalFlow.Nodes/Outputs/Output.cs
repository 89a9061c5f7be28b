using SignalFlow.Formats;

namespace SignalFlow.Nodes;

[Node(
    "output",
    "Publishes a stream over LSL, or writes it to a file that appears whole when the run ends. "
        + "Training and evaluation write nothing.",
    In = StreamKinds.Signal | StreamKinds.Epochs | StreamKinds.Features | StreamKinds.Decisions,
    Out = StreamKinds.None
)]
public sealed record Output : Node
{
    private static readonly string[] JsonExtensions = [".jsonl", ".ndjson", ".json"];
    private static readonly string[] TableExtensions = [".csv", ".tsv"];

    [Setting(
        "lsl:name=NAME, or a path that ends in .csv, .tsv or .jsonl; for a signal also .edf, .bdf or .xdf.",
        IsPath = true
    )]
    public required string To { get; init; }

    private string Extension => Path.GetExtension(To).ToLowerInvariant();

    public override Binding Bind(BindContext context)
    {
        var input = context.Inputs[0];
        var formats = input is SignalInfo ? Recordings.WrittenExtensions : TableExtensions;
        if (LslAddress.Is(To))
            CheckTarget(context, input);
        else if (!formats.Contains(Extension) && !JsonExtensions.Contains(Extension))
            context.Error(
                nameof(To),
                $"{To} is in no format that holds {Phrase.Kinds(input.Kind)}. "
                    + $"End its name in one of {Phrase.List([.. formats, ".jsonl"])}."
            );
        return input.Visit(new Sink(this));
    }

    private void CheckTarget(BindContext context, StreamInfo input)
    {
        if (input is EpochsInfo)
            context.Error(
                nameof(To),
                "LSL cannot carry epochs. Publish the signal that they are cut from, or features or decisions."
            );
        try
        {
            LslTarget.Parse(To);
        }
        catch (SignalFlowException e)
        {
            context.Error(nameof(To), e.Message);
        }
    }

    private IOutput Open<T>(StreamInfo<T> stream, NodeState state)
        where T : struct, IStreamItem<T>
    {
        if (LslAddress.Is(To))
            return new LslOutput<T>(state.Id, stream, LslTarget.Parse(To), state.Options.Outputs!.Warnings);
        if (JsonExtensions.Contains(Extension))
            return new TextOutput<T>(state.Id, stream, To, new JsonLinesWriter(state.Inputs[0], stream));
        return stream is SignalInfo signal
            ? new RecordingOutput(state.Id, signal, Recordings.Create(To, signal, state.Options.Outputs!.Warnings))
            : new TextOutput<T>(
                state.Id,
                stream,
                To,
                new CsvRowWriter(stream, Extension == ".csv" ? ',' : '\t', state.Options.Recording is not null)
            );
    }

    private static bool SameShape(StreamInfo a, StreamInfo b) =>
        a.Size == b.Size
        && RowWriter.NamesOf(a).SequenceEqual(RowWriter.NamesOf(b))
        && (a as SignalInfo)?.Rate == (b as SignalInfo)?.Rate;

    private sealed class Sink(Output settings) : IStreamVisitor<Binding>
    {
        public Binding Visit<T>(StreamInfo<T> stream)
            where T : struct, IStreamItem<T> => new SinkBinding<T>(settings.To, state =>
            {
                var open = state.Options.Outputs!.GetOrOpen(
                    LslAddress.Is(settings.To) ? settings.To : Path.GetFullPath(settings.To),
                    () => settings.Open(stream, state)
                );
                if (open is not ItemOutput<T> output || output.Node != state.Id)
                    throw new SignalFlowException($"Another output writes to {settings.To} too. Give each its own.");
                return SameShape(output.Stream, stream)
                    ? output.Write
                    : throw new SignalFlowException(
                        $"{settings.To} holds {output.Stream}, and the next recording gives {stream}. "
                            + "Run the recordings one by one."
                    );
            });
    }
}
