using System.CommandLine;
using System.Reflection;
using SignalFlow.Nodes;

namespace SignalFlow.Cli;

/// <summary><c>--plugin</c>, and the catalogue that it makes.</summary>
internal sealed class PluginOption : Option<string[]>
{
    public PluginOption()
        : base("--plugin")
    {
        HelpName = "FILE.dll";
        Description =
            "Adds the nodes, inputs, outputs and formats of an assembly, "
            + "whose code then runs with your rights. Repeatable.";
    }

    public NodeCatalog Catalog(ParseResult given) => (given.GetValue(this) ?? []).Aggregate(BuiltInNodes.Catalog, Load);

    private static NodeCatalog Load(NodeCatalog catalog, string path)
    {
        try
        {
            if (!File.Exists(path))
                throw FileErrors.Reading(path, new FileNotFoundException());
            var assembly = Assembly.LoadFrom(Path.GetFullPath(path));
            var more = catalog.With(assembly);
            return more.Classes.Any(type => type.Assembly == assembly)
                ? more
                : throw new SignalFlowException(
                    $"{path} holds no node, scheme or format. "
                        + "Make their classes public, and mark each node with [Node]."
                );
        }
        catch (Exception e)
            when (e is BadImageFormatException or IOException or TypeLoadException or ReflectionTypeLoadException)
        {
            throw new SignalFlowException(
                $"{path} cannot be loaded as a plugin: "
                    + $"{e.Message.Trim()} Build it as a .NET 10 class library that references SignalFlow.Core.",
                e
            );
        }
    }
}
