using SignalFlow.Formats;

namespace SignalFlow.Nodes;

/// <summary>What the command line adds to an input.</summary>
internal sealed record InputOptions
{
    /// <summary>The seconds that will be read, where that is limited.</summary>
    public double? Duration { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Opens what a graph reads.</summary>
public static class Inputs
{
    /// <summary>Opens a file, <c>lsl:...</c> or <c>sim:ssvep</c> with the settings of the graph's source node.</summary>
    /// <param name="input">Null for the one that the source node names.</param>
    /// <exception cref="SignalFlowException">It cannot be found or read.</exception>
    public static SignalSource OpenInput(this Graph graph, string? input = null) =>
        Open(input ?? graph.Source().Input ?? throw NoInput(), graph.Source(), new InputOptions());

    internal static Source Source(this Graph graph) => graph.Nodes.Select(node => node.Node).OfType<Source>().FirstOrDefault() ?? new Source();

    internal static SignalFlowException NoInput() =>
        new("The graph names no input. Add --input with a recording, lsl:type=EEG or sim:ssvep, or give the source node an \"input\".");

    internal static SignalSource Open(string input, Source settings, InputOptions options) => InputAddress.Parse(input) switch
    {
        { Scheme: "sim" } address => new SsvepSimulator(input, SimulatorSettings.Parse(address, options.Duration)),
        _ => Recordings.Open(input, settings.ReadOptions),
    };
}
