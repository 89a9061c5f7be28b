using BenchmarkDotNet.Attributes;
using SignalFlow.Evaluation;

namespace SignalFlow.Benchmarks;

public class WorkloadSuite
{
    private Action call = null!;

    public static IEnumerable<string> Names => StandardWorkloads.All.Select(workload => workload.Name);

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => call = StandardWorkloads.All.Single(workload => workload.Name == Name).Prepare();

    [Benchmark]
    public void Call() => call();
}

/// <summary>A minute of simulated EEG through each built-in node and the few nodes that feed it.</summary>
public class NodeSuite : IDisposable
{
    private NodeSamples samples = null!;
    private LoopedSignal signal = null!;
    private GraphRun run = null!;

    public static IEnumerable<string> Types => NodeSamples.Types;

    [ParamsSource(nameof(Types))]
    public string Type { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        samples = new NodeSamples();
        var (graph, model) = samples.Prepare(Type, CancellationToken.None);
        using var source = NodeSamples.Signal(graph);
        signal = new LoopedSignal(source, NodeSamples.BlockSize, CancellationToken.None);
        run = graph.BindSources(source.Infos, model).Start();
    }

    [Benchmark]
    public void Minute() => signal.Feed(run, CancellationToken.None);

    [GlobalCleanup]
    public void Dispose()
    {
        run.Dispose();
        samples.Dispose();
        GC.SuppressFinalize(this);
    }
}
