using System.CommandLine;
using SignalFlow.Nodes;

namespace SignalFlow.Cli;

internal sealed class RunCommand : Verb
{
    private readonly GraphArguments graph;
    private readonly Option<string[]> taps;
    private readonly Option<string?> output;
    private readonly Option<string?> model;
    private readonly Option<string?> saveModel;
    private readonly Option<double?> duration;
    private readonly Option<double?> speed;
    private readonly Option<double?> continuous;
    private readonly Option<int?> block;
    private readonly Option<int?> threads;
    private readonly Option<bool> stats;
    private readonly Option<bool> json;

    public RunCommand()
        : base("run", "Runs a graph and shows what its last nodes give.")
    {
        graph = new GraphArguments(this);
        taps = With(
            new Option<string[]>("--tap") { HelpName = "ID", Description = "Shows this node instead. Repeatable." }
        );
        output = With(
            new Option<string?>("--output", "-o")
            {
                HelpName = "FILE",
                Description =
                    "Writes to .csv, .tsv or .jsonl, or a signal to .edf, .bdf or .xdf. "
                    + "Or sends to lsl:name=NAME, udp://HOST:PORT, osc://HOST:PORT/ADDRESS, ws://127.0.0.1:PORT "
                    + "or serial:PORT,baud=N.",
            }
        );
        model = With(GraphArguments.ModelOption("A trained model. It holds its graph, so GRAPH may be left out."));
        saveModel = With(
            new Option<string?>("--save-model")
            {
                HelpName = "FILE",
                Description = "At the end, saves the model with what its adapting nodes have learned.",
            }
        );
        duration = With(Usage.Positive("--duration", "S", "Ends after this many seconds of signal."));
        speed = With(Usage.Positive("--speed", "N", "Plays a recording or the simulator at N times real time."));
        continuous = With(Usage.Positive("--continuous", "STEP", "Decides every STEP seconds, without cues."));
        block = With(Usage.Whole("--block", "N", 1, 1 << 20, "The most samples per block. It changes no result."));
        threads = With(Usage.Threads());
        stats = With(new Option<bool>("--stats") { Description = "Prints each node's counters at the end." });
        json = With(Usage.Json());
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop)
    {
        var request = graph.Read(given, given.GetValue(model));
        if (given.GetValue(continuous) is { } step)
            request = request with { Graph = request.Graph.WithoutCues(step) };
        if (request.Inputs.Count == 0)
            request.AfterGraphErrors<bool>(() => throw Inputs.NoInput());
        var settings = new RunSettings(
            given.GetValue(taps) ?? [],
            given.GetValue(output),
            given.GetValue(json),
            given.GetValue(block),
            given.GetValue(stats),
            given.GetValue(saveModel),
            given.GetValue(speed),
            given.GetValue(threads)
        );
        var options = terminal.InputOptions(given.GetValue(duration), stop);
        new Runner(request, settings, options, terminal).Run();
    }
}
