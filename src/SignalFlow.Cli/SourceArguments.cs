using System.CommandLine;
using SignalFlow.Nodes;

namespace SignalFlow.Cli;

/// <summary>The settings of a source node, for the commands that read a recording without running a graph.</summary>
internal sealed class SourceArguments
{
    private readonly Option<string[]> overrides = new("--set")
    {
        HelpName = "SETTING=VALUE",
        Description = "A setting of the source node, such as rate=256. Repeatable.",
    };
    private readonly Option<string?> graph = new("--graph")
    {
        HelpName = "GRAPH",
        Description = "Reads the file as this graph's source node would.",
    };

    public SourceArguments(Command command)
    {
        command.Add(overrides);
        command.Add(graph);
    }

    public Source Read(ParseResult given)
    {
        var start = given.GetValue(graph) is { } path
            ? GraphReader.Read(ExampleGraphs.Locate(path), BuiltInNodes.Catalog, []).Source()
            : new Source();
        if (given.GetValue(overrides) is not { Length: > 0 } settings)
            return start;
        // An id before the setting, as graph commands need, is allowed and ignored.
        var named = settings.Select(text =>
            "source." + text[(text.LastIndexOf('.', Math.Max(0, text.IndexOf('=', StringComparison.Ordinal))) + 1)..]
        );
        return GraphReader
            .Parse(new Graph().Add("source", start).ToJson(), new Place("--graph"), BuiltInNodes.Catalog, named)
            .Checked()
            .Source();
    }
}
