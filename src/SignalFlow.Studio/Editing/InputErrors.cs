using SignalFlow.Nodes;

namespace SignalFlow.Studio;

/// <summary>Puts an error from finding or opening the inputs on the source node that it is about.</summary>
internal static class InputErrors
{
    public static GraphError Place(string message, Graph graph, Draft draft)
    {
        var sources = graph.Sources.ToList();
        foreach (var source in sources)
        {
            var prefix = SourceSet.Attributed(source.Id, "");
            if (message.StartsWith(prefix, StringComparison.Ordinal))
                return source.Error(nameof(Source.Input), message[prefix.Length..]);
        }
        var culprit = sources.Find(IsNamed) ?? sources.Find(HasItsInputNamed) ?? sources.FirstOrDefault();
        return culprit?.Error(nameof(Source.Input), message) ?? new GraphError(message);

        bool IsNamed(GraphNode source) => message.Contains($"source \"{source.Id}\"", StringComparison.Ordinal);

        bool HasItsInputNamed(GraphNode source) =>
            (draft.InputFor(source.Id) ?? draft.Input ?? (source.Node as Source)?.Input) is { } input
            && message.Contains(input, StringComparison.Ordinal);
    }
}
