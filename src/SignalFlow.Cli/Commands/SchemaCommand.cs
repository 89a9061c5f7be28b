using System.CommandLine;

namespace SignalFlow.Cli;

internal sealed class SchemaCommand : Verb
{
    private readonly PluginOption plugins;

    public SchemaCommand()
        : base("schema", "Prints the JSON Schema of graph files, for completion and checking in an editor.")
    {
        plugins = With(new PluginOption());
        With(Usage.Json()).Hidden = true;
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop) =>
        terminal.Out.WriteLine(GraphSchema.For(plugins.Catalog(given)).ToJsonString(JsonStyle.Indented));
}
