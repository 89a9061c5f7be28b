using System.Collections.Concurrent;
using System.Reflection;
using SignalFlow.Formats;

namespace SignalFlow.Tests;

/// <summary>One sample, epoch, feature vector or decision, in a form that compares by value.</summary>
internal sealed record Seen(Stamp Stamp, string? Text, string Numbers);

/// <summary>
/// A node in a standard graph. Each line of Cases/*.txt is a list of nodes as in a graph file, of which "it" is tested.
/// They may read "signal", "epochs", "features", "powers" and "decisions".
/// </summary>
internal sealed class ContractCase
{
    private const string Standard = """
        "signal":    { "type": "source" },
        "epochs":    { "type": "epoch", "in": "signal", "start": 0.25, "length": 1, "step": 1, "end": 2.25 },
        "features":  { "type": "cca", "in": "epochs", "frequencies": [8, 12, 15] },
        "powers":    { "type": "bandpower", "in": "epochs", "low": 7, "high": 16 },
        "decisions": { "type": "argmax", "in": "features" }
        """;

    private static readonly ConcurrentDictionary<string, ContractCase> Built = [];

    private ContractCase(string nodes)
    {
        var folder = Repo.File("tests/SignalFlow.Tests/Contract/Cases");
        Graph = GraphReader
            .Parse($$"""{ "nodes": { {{Standard}}, {{nodes}} } }""", new Place("case", Folder: folder), Catalog)
            .Checked()
            .UpTo(["it"]);
    }

    /// <summary>With the example plugin, or with the one that SIGNALFLOW_PLUGIN names.</summary>
    public static NodeCatalog Catalog { get; } =
        BuiltInNodes.Catalog.With(
            Assembly.LoadFrom(Environment.GetEnvironmentVariable("SIGNALFLOW_PLUGIN") ?? DocsTests.Built("Plugin"))
        );

    /// <summary>Simulated, with a cue at 2 s and then every 6 s.</summary>
    public static TestSignal Signal { get; } =
        TestSignal.Read("sim:ssvep,seed=2,trials=6,frequencies=8/12/15,strength=3");

    /// <summary>
    /// The files of the built-in nodes and the example plugin, or the one that SIGNALFLOW_CASES names.
    /// </summary>
    public static IEnumerable<string> CaseFiles =>
        Environment.GetEnvironmentVariable("SIGNALFLOW_CASES") is { } own
            ? [own]
            : [.. BuiltInFiles, Repo.File("tests/Examples/Plugin/cases.txt")];

    public static IEnumerable<string> BuiltInFiles =>
        Directory.GetFiles(Repo.File("tests/SignalFlow.Tests/Contract/Cases"), "*.txt").Order();

    public static IEnumerable<string> LinesOf(IEnumerable<string> files) =>
        files.SelectMany(File.ReadLines).Where(line => line.Trim() != "");

    public Graph Graph { get; }

    public Model? Model =>
        field ??= Graph.Nodes.Any(node => node.Type!.Learns)
            ? Graph.Train(TestSignal.Read("sim:ssvep,trials=18,frequencies=8/12/15,strength=3"))
            : null;

    public static ContractCase For(string nodes) => Built.GetOrAdd(nodes, line => new ContractCase(line));

    public List<Seen> Run(TestSignal signal, int blockSize = 100) => Run(Graph, "it", signal.Blocks(blockSize), Model);

    public Model ModelAfter(TestSignal signal)
    {
        using var run = Graph.Bind(Signal.Info, Model).Start();
        foreach (var block in signal.Blocks(100))
            run.Push(block);
        return run.AdaptedModel();
    }

    public static List<Seen> Run(Graph graph, string id, IEnumerable<SignalBlock> blocks, Model? model) =>
        Run(graph.Bind(Signal.Info, model), id, blocks);

    public static List<Seen> Run(BoundGraph bound, string id, IEnumerable<SignalBlock> blocks)
    {
        using var run = bound.Start();
        var seen = bound[id].Visit(new Watcher(run, id));
        foreach (var block in blocks)
            run.Push(block);
        run.Complete();
        return seen;
    }

    private sealed class Watcher(GraphRun run, string id) : IStreamVisitor<List<Seen>>
    {
        public List<Seen> Visit<T>(StreamInfo<T> stream)
            where T : struct, IStreamItem<T>
        {
            var seen = new List<Seen>();
            run.Borrow<T>(id)
                .Subscribe(item =>
                {
                    for (var index = 0; index < RowWriter.Count(item); index++)
                    {
                        var row = RowWriter.RowOf(item, index);
                        Assert.Equal(stream.Size, row.Values.Length);
                        seen.Add(new Seen(row.Stamp, row.Label ?? row.Marker, string.Join(' ', row.Values.ToArray())));
                    }
                });
            return seen;
        }
    }
}
