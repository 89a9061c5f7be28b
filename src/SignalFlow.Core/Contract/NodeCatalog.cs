using System.Reflection;

namespace SignalFlow;

/// <summary>The node types that graph files may name. Immutable.</summary>
public sealed class NodeCatalog
{
    private readonly Dictionary<string, NodeType> types;

    public NodeCatalog() => types = new(StringComparer.OrdinalIgnoreCase);

    private NodeCatalog(NodeCatalog start, IEnumerable<Type> classes)
    {
        types = new(start.types, StringComparer.OrdinalIgnoreCase);
        foreach (var type in classes.Select(NodeType.Of))
        {
            if (!types.TryAdd(type.Name, type) && types[type.Name].Class != type.Class)
                throw new SignalFlowException(
                    $"{type.Class} and {types[type.Name].Class} both call themselves \"{type.Name}\". "
                        + "Give one another name in its [Node]."
                );
        }
    }

    internal IEnumerable<NodeType> Types => types.Values.OrderBy(type => type.Name, StringComparer.Ordinal);

    /// <summary>This catalogue and one more node.</summary>
    public NodeCatalog With<TNode>()
        where TNode : Node => new(this, [typeof(TNode)]);

    /// <summary>This catalogue and every public node of an assembly.</summary>
    public NodeCatalog With(Assembly assembly) =>
        new(this, assembly.GetExportedTypes().Where(type => type.IsDefined(typeof(NodeAttribute))));

    internal NodeType? Find(string name) => types.GetValueOrDefault(name);
}
