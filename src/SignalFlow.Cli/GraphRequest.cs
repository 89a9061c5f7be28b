using SignalFlow.Nodes;

namespace SignalFlow.Cli;

/// <summary>A graph as the command line gives it, with its errors not yet reported.</summary>
internal sealed record GraphRequest(
    Graph Graph,
    Model? Model,
    IReadOnlyList<string> GivenInputs,
    IReadOnlyList<string> OwnFiles
)
{
    /// <summary>The recordings or streams; none where neither the command line nor the graph names one.</summary>
    public IReadOnlyList<string> Inputs => field ??= AfterGraphErrors(() => InputList.For(Graph, GivenInputs));

    /// <summary>Replaces the source node's "markers".</summary>
    public string? Markers { get; init; }

    public SignalSource Open(string input, InputOptions options) =>
        AfterGraphErrors(() =>
        {
            // A graph that is wrong anyway should say so without a long wait for its stream.
            if (LslAddress.Is(input) && new GraphCheck(Graph).Errors.Count > 0)
                options = options with { Patience = 1 };
            var source = Graph.Source();
            return Nodes.Inputs.Open(
                input,
                source with
                {
                    Markers = Markers ?? source.Markers,
                },
                options with
                {
                    WantsCues = Graph.WantsCues(),
                }
            );
        });

    /// <summary>
    /// Binds the graph, or a part of it, with the model. Where there are several inputs, errors say which one they
    /// arose with.
    /// </summary>
    public BoundGraph Bind(Graph graph, SignalSource source)
    {
        try
        {
            return graph.Bind(source.Info, Model);
        }
        catch (GraphException e) when (Inputs.Count > 1)
        {
            throw e.For(source.Name);
        }
    }

    /// <summary>Refuses to write over the graph, the model, a recording or one of its side files.</summary>
    public void RefuseToOverwrite(string output, SignalSource? source = null) =>
        AtomicFile.RefuseToOverwrite(
            output,
            [.. OwnFiles, .. Inputs, .. source is null ? [] : Formats.Recordings.SideFiles(source)]
        );

    /// <summary>Checks all that can be checked before long work starts, and gives a way to open each input.</summary>
    /// <param name="output">The file that the work will end in.</param>
    public IReadOnlyList<Func<SignalSource>> Prepare(
        string? output,
        double? duration,
        CancellationToken stop,
        Terminal? terminal = null
    )
    {
        var options = terminal?.InputOptions(duration, stop)
            ?? new InputOptions { Duration = duration, Cancellation = stop };
        if (new GraphCheck(Graph).Errors.Count > 0 && Inputs is [var first, ..])
        {
            // Binding adds the errors that only an input reveals.
            using var source = Open(first, options);
            Graph.Bind(source.Info);
        }
        if (output is not null)
        {
            RefuseToOverwrite(output);
            new AtomicFile(output).Dispose();
        }
        return [.. Inputs.Select<string, Func<SignalSource>>(input => () => Open(input, options))];
    }

    /// <summary>
    /// Where the input cannot be had, what is wrong with the graph alone is still reported with that.
    /// </summary>
    public T AfterGraphErrors<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (SignalFlowException e)
            when (e is not GraphException && new GraphCheck(Graph).Errors is { Count: > 0 } errors)
        {
            throw new GraphException([.. errors, new GraphError(e.Message)]);
        }
    }
}
