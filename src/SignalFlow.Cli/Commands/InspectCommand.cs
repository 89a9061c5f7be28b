using System.CommandLine;
using SignalFlow.Evaluation;

namespace SignalFlow.Cli;

internal sealed class InspectCommand : Verb
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "A recording, folder or pattern, a live stream such as lsl:type=EEG, or sim:ssvep.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string[]> moreInputs;
    private readonly SourceArguments source;
    private readonly Option<string?> markers;
    private readonly Option<double?> duration;
    private readonly Option<string?> report;
    private readonly Option<bool> json;

    public InspectCommand()
        : base("inspect", "Shows what is in recordings or a stream: bad channels, markers and the response to them.")
    {
        Add(inputs);
        moreInputs = With(
            new Option<string[]>("--input", "-i") { HelpName = "INPUT", Description = "One more input. Repeatable." }
        );
        source = new SourceArguments(this);
        markers = With(
            new Option<string?>("--markers")
            {
                HelpName = "lsl:...",
                Description = "The stream that gives a live input its markers.",
            }
        );
        duration = With(
            Usage.Positive(
                "--duration",
                "S",
                $"Reads only this many seconds of each input. The default for a stream is {Inspector.LiveSeconds}."
            )
        );
        report = With(
            new Option<string?>("--report")
            {
                HelpName = "FILE.html",
                Description = "Writes one page with traces, spectra, averages and head maps.",
            }
        );
        json = With(Usage.Json());
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop)
    {
        string[] named = [.. given.GetValue(inputs) ?? [], .. given.GetValue(moreInputs) ?? []];
        var request = new GraphRequest(source.Read(given), null, named, []) { Markers = given.GetValue(markers) };
        var options = new WorkOptions { Duration = given.GetValue(duration), Progress = terminal };
        var page = given.GetValue(report);
        var opened = request.Prepare(page, options.Duration, stop, terminal);
        var inspection = Inspector.Inspect(request.Graph, opened, options, stop);

        terminal.Finish();
        if (given.GetValue(json))
            terminal.Out.WriteLine(inspection.ToJson().ToJsonString(JsonStyle.Compact));
        else
            InspectionPrinter.Write(terminal.Out, inspection);
        terminal.Warn(inspection.Warnings);
        if (page is not null)
        {
            inspection.SaveReport(page);
            terminal.Say($"Wrote {page}.");
        }
    }
}
