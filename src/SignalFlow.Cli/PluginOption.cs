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
        Description = "Adds the nodes of an assembly, whose code then runs with your rights. Repeatable.";
    }

    public NodeCatalog Catalog(ParseResult given) => (given.GetValue(this) ?? []).Aggregate(BuiltInNodes.Catalog, Load);

    private static NodeCatalog Load(NodeCatalog catalog, string path)
    {
        try
        {
            if (!File.Exists(path))
                throw FileErrors.Reading(path, new FileNotFoundException());
            var more = catalog.With(Assembly.LoadFrom(Path.GetFullPath(path)));
            return
                more.Types.Any(type => type.Class.Assembly.Location == Path.GetFullPath(path))
                || more.Types.Count() > catalog.Types.Count()
                ? more
                : throw new SignalFlowException(
                    $"{path} holds no node. Make the node's record public, and mark it with [Node]."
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
