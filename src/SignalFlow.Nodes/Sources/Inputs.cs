namespace SignalFlow.Nodes;

/// <summary>Opens what a graph reads.</summary>
public static class Inputs
{
    /// <summary>
    /// Opens a file, <c>lsl:...</c> or <c>sim:ssvep</c> with the settings of the graph's source node.
    /// </summary>
    /// <param name="graph">A graph with one source.</param>
    /// <param name="input">Null for the one that the source node names.</param>
    /// <exception cref="SignalFlowException">It cannot be found or read.</exception>
    public static SignalSource OpenInput(this Graph graph, string? input = null)
    {
        var chosen = InputList.One(graph, input ?? graph.Source().Input ?? throw NoInput());
        if (chosen.Sources is not [var only])
            throw new SignalFlowException("The graph has several sources. Open them with OpenInputs.");
        return chosen.OpenAndSubscribe(new InputOptions())[only.Id];
    }

    /// <summary>Opens an input for each source of the graph, with their times on one clock.</summary>
    /// <param name="graph">A graph with any number of sources.</param>
    /// <param name="inputs">
    /// As <c>--input</c> takes them: <c>ID=INPUT</c> for one source, or an XDF file for all. A source that gets none
    /// reads its own.
    /// </param>
    /// <exception cref="SignalFlowException">One cannot be found or read.</exception>
    public static SourceSet OpenInputs(this Graph graph, params IEnumerable<string> inputs) =>
        InputList.For(graph, [.. inputs]) switch
        {
            [] => throw NoInput(),
            [var only] => only.OpenAndSubscribe(new InputOptions()),
            var several => throw new SignalFlowException(
                $"The inputs stand for {several.Count} recordings. Open them one by one."
            ),
        };

    /// <summary>The settings of its first source.</summary>
    internal static Source Source(this Graph graph) =>
        graph.Ids.Select(id => graph[id]).OfType<Source>().FirstOrDefault() ?? new Source();

    internal static SignalFlowException NoInput() =>
        new(
            "The graph names no input. Add --input with a recording, lsl:type=EEG or sim:ssvep, "
                + "or give the source node an \"input\"."
        );
}
