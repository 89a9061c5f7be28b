namespace SignalFlow.Studio;

internal static class Subgraphs
{
    /// <summary>Some nodes and those that feed them, without the errors that were met in reading the others.</summary>
    public static Graph Before(this Graph graph, IEnumerable<string> ids)
    {
        var part = graph.UpTo(ids);
        return new Graph(part.Nodes, part)
        {
            ReadErrors = [.. graph.ReadErrors.Where(error => error.Node is null || part.Find(error.Node) is not null)],
        };
    }
}
