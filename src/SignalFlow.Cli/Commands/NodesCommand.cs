using System.CommandLine;
using System.Text.Json.Nodes;

namespace SignalFlow.Cli;

internal sealed class NodesCommand : Verb
{
    private readonly Argument<string?> type = new("TYPE")
    {
        Description = "Shows this node's settings.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly PluginOption plugins;
    private readonly Option<bool> markdown;
    private readonly Option<bool> json;

    public NodesCommand()
        : base("nodes", "Lists the node types, or describes one.")
    {
        Add(type);
        plugins = With(new PluginOption());
        markdown = With(new Option<bool>("--markdown") { Description = "Prints the whole reference as Markdown." });
        json = With(Usage.Json());
    }

    public override void Run(ParseResult given, Terminal terminal, CancellationToken stop)
    {
        var (catalog, name) = (plugins.Catalog(given), given.GetValue(type));
        List<NodeType> types = name is null
            ?
            [
                .. catalog
                    .Types.OrderBy(each => each.IsSink)
                    .ThenBy(each => (int)each.Out & -(int)each.Out)
                    .ThenBy(each => !each.IsSource),
            ]
            :
            [
                catalog.Find(name)
                    ?? throw new SignalFlowException(
                        $"There is no node type \"{name}\". "
                            + (
                                catalog.Installed?.WhyMissing(name)
                                ?? Phrase.Suggest(name, catalog.Types.Select(each => each.Name), "The types are")
                            )
                    ),
            ];

        if (given.GetValue(json))
            terminal.Out.WriteLine(
                (
                    name is null
                        ? new JsonArray([.. types.Select(NodeJson.Describe)])
                        : (JsonNode)NodeJson.Describe(types[0])
                ).ToJsonString(JsonStyle.Compact)
            );
        else if (given.GetValue(markdown))
            WriteMarkdown(terminal.Out, types);
        else if (name is null)
            Table.Write(terminal.Out, types.Select(each => new[] { each.Name, Flow(each), each.Summary }));
        else
            WriteOne(terminal.Out, types[0]);
    }

    private static string Flow(NodeType type)
    {
        var (from, to) = (string.Join("/", Phrase.KindNames(type.In)), string.Join("/", Phrase.KindNames(type.Out)));
        var joins = type.Joins ? "2+ " : "";
        var learns = type.Learns ? ", learns" : "";
        return type.IsSink ? "any ->" : $"{joins}{from} -> {(type.In == type.Out ? "same" : to)}{learns}".Trim();
    }

    private static string[] Row(SettingInfo setting)
    {
        var shape = string.Join(
            ", ",
            new[] { setting.Shape.ToString(), setting.Declaration.Unit, setting.Limits }.Where(part => part != "")
        );
        return
        [
            setting.Name,
            shape,
            setting.IsRequired ? "required" : SettingValues.Write(setting.ShownDefault)?.ToJsonString() ?? "",
            setting.Declaration.Description,
        ];
    }

    private static void WriteOne(TextWriter text, NodeType type)
    {
        text.WriteLine($"{type.Name}: {Flow(type)}\n{type.Description}\n");
        if (type.Settings.Count == 0)
            text.WriteLine("It has no settings.");
        else
            Table.Write(text, type.Settings.Select(Row).Prepend(["setting", "type", "default", "meaning"]));
    }

    private static void WriteMarkdown(TextWriter text, List<NodeType> types)
    {
        text.WriteLine(
            "# Nodes\n\nThis page is the output of `signalflow nodes --markdown`. "
                + "`signalflow nodes TYPE` shows one node.\n"
        );
        text.WriteLine("| Node | Streams | Does |\n|---|---|---|");
        types.ForEach(type => text.WriteLine($"| [{type.Name}](#{type.Name}) | {Flow(type)} | {type.Summary} |"));
        foreach (var type in types)
        {
            text.WriteLine($"\n## {type.Name}\n\n{type.Description}");
            if (type.Settings.Count > 0)
                text.WriteLine("\n| Setting | Type | Default | Meaning |\n|---|---|---|---|");
            foreach (var row in type.Settings.Select(Row))
            {
                var cells = row[1..].Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal));
                text.WriteLine($"| `{row[0]}` | {string.Join(" | ", cells)} |");
            }
        }
    }
}
