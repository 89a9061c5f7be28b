using System.CommandLine;
using SignalFlow.Nodes;

namespace SignalFlow.Cli;

/// <summary>The settings of a source node, for the commands that read a recording without running a graph.</summary>
internal sealed class SourceArguments
{
    private const string Id = "source";

    private readonly Option<string[]> overrides = new("--set")
    {
        HelpName = "SETTING=VALUE",
        Description = "A setting of the source node, such as rate=256. Repeatable.",
    };
    private readonly Option<string?> graph = new("--graph")
    {
        HelpName = "GRAPH",
        Description = "Reads the file as this graph's first source node would.",
    };
    private readonly PluginOption plugins = new();

    public SourceArguments(Command command)
    {
        command.Add(overrides);
        command.Add(graph);
        command.Add(plugins);
    }

    /// <summary>A graph of that one node.</summary>
    public Graph Read(ParseResult given)
    {
        var catalog = plugins.Catalog(given);
        var start = given.GetValue(graph) is { } path
            ? GraphReader.Read(ExampleGraphs.Locate(path), catalog, []).Source()
            : new Source();
        var alone = new Graph { Catalog = catalog }.Add(Id, start);
        if (given.GetValue(overrides) is not { Length: > 0 } settings)
            return alone;

        // An id before the setting, as graph commands need, is allowed and ignored.
        var named = settings.Select(text =>
            $"{Id}.{text[(text.LastIndexOf('.', Math.Max(0, text.IndexOf('=', StringComparison.Ordinal))) + 1)..]}"
        );
        return GraphReader.Parse(alone.ToJson(), new Place("--graph"), catalog, named).Checked();
    }
}
