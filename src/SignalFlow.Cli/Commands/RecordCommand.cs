using System.CommandLine;
using SignalFlow.Live;

namespace SignalFlow.Cli;

internal sealed class RecordCommand : Verb
{
    private readonly Argument<string> file = new("FILE") { Description = "A path that ends in .xdf." };
    private readonly Option<string[]> inputs;
    private readonly Option<string[]> markers;
    private readonly Option<double?> duration;
    private readonly Option<bool> overwrite;

    public RecordCommand()
        : base(
            "record",
            "Records LSL streams to an XDF file, until Ctrl+C. Without --input or --markers it takes them all."
        )
    {
        Add(file);
        inputs = With(
            new Option<string[]>("--input", "-i")
            {
                HelpName = "lsl:...",
                Description = "Streams to record, such as lsl:type=EEG. Repeatable.",
            }
        );
        markers = With(
            new Option<string[]>("--markers")
            {
                HelpName = "lsl:...",
                Description = "More streams to record, which may start later. Repeatable.",
            }
        );
        duration = With(Usage.Positive("--duration", "S", "Ends after this many seconds."));
        overwrite = With(
            new Option<bool>("--overwrite") { Description = "Replaces an old file, once a sample arrives." }
        );
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop)
    {
        var path = given.GetRequiredValue(file);
        var options = new RecordOptions
        {
            Inputs = given.GetValue(inputs) ?? [],
            Markers = given.GetValue(markers) ?? [],
            Overwrite = given.GetValue(overwrite),
        };
        var hasOldFile = File.Exists(path);
        using var recorder = new Recorder(path, options, terminal.InputOptions(given.GetValue(duration), stop));
        using (terminal.Watch(() => $"Recording: {Summary(recorder)}"))
            recorder.Run();
        terminal.Warn(recorder.Warnings);
        if (recorder.Streams.All(stream => stream.Samples == 0))
            throw new RunFailedException(
                $"No stream sent anything, so {path} {(hasOldFile ? "was left as it was" : "holds no samples")}."
            );
        terminal.Say($"Wrote {path}: {Summary(recorder)}.");
    }

    private static string Summary(Recorder recorder) =>
        $"{Phrase.Number(Math.Round(recorder.Seconds))} s, "
        + Phrase.List(recorder.Streams.Select(each => $"{Phrase.Count(each.Samples, "sample")} of {each.Info.Name}"));
}
