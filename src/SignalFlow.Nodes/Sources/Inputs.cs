using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Nodes;

/// <summary>What the command line adds to an input.</summary>
internal sealed record InputOptions
{
    /// <summary>The seconds that will be read, where that is limited.</summary>
    public double? Duration { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The seconds to look for a live stream, unless its address says.</summary>
    public double Patience { get; init; } = 15;

    /// <summary>Whether the graph cuts at markers, so that a live input should look for some unasked.</summary>
    public bool WantsCues { get; init; }

    /// <summary>Is told what a live input is waiting for or has chosen, from any thread.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Is told a live input's warnings as they happen, from any thread.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Null for what <c>lsl_api.cfg</c> says.</summary>
    public LslConfig? Lsl { get; init; }
}

/// <summary>Opens what a graph reads.</summary>
public static class Inputs
{
    /// <summary>
    /// Opens a file, <c>lsl:...</c> or <c>sim:ssvep</c> with the settings of the graph's source node.
    /// </summary>
    /// <param name="input">Null for the one that the source node names.</param>
    /// <exception cref="SignalFlowException">It cannot be found or read.</exception>
    public static SignalSource OpenInput(this Graph graph, string? input = null)
    {
        var source = Open(
            input ?? graph.Source().Input ?? throw NoInput(),
            graph.Source(),
            new InputOptions { WantsCues = graph.WantsCues() }
        );
        try
        {
            (source as LslSource)?.Subscribe(CancellationToken.None);
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    internal static bool WantsCues(this Graph graph) => graph.Nodes.Any(node => node.Node is EpochNode);

    internal static Source Source(this Graph graph) =>
        graph.Nodes.Select(node => node.Node).OfType<Source>().FirstOrDefault() ?? new Source();

    internal static SignalFlowException NoInput() =>
        new(
            "The graph names no input. Add --input with a recording, lsl:type=EEG or sim:ssvep, "
                + "or give the source node an \"input\"."
        );

    internal static SignalSource Open(string input, Source settings, InputOptions options) =>
        InputAddress.Parse(input) switch
        {
            { Scheme: "sim" } address => new SsvepSimulator(input, SimulatorSettings.Parse(address, options.Duration)),
            { Scheme: "lsl" } => new LslSource(input, settings, options),
            _ => Recordings.Open(input, settings.ReadOptions),
        };
}
