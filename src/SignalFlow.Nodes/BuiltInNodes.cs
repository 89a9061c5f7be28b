namespace SignalFlow.Nodes;

public static class BuiltInNodes
{
    /// <summary>
    /// Every node that comes with SignalFlow. Add your own with <see cref="NodeCatalog.With{TNode}"/>.
    /// </summary>
    public static NodeCatalog Catalog { get; } = new NodeCatalog().With(typeof(BuiltInNodes).Assembly);
}
