using SignalFlow.Formats;

namespace SignalFlow.Nodes;

/// <summary>Turns folders and patterns into the recordings that they stand for.</summary>
internal static class InputList
{
    /// <summary>The given inputs, or else the graph's own; none if there is neither.</summary>
    public static IReadOnlyList<string> For(Graph graph, IReadOnlyList<string> given) =>
        [
            .. (
                given.Count > 0 ? given
                : graph.Source().Input is { } own ? [own]
                : []
            ).SelectMany(Expand),
        ];

    private static IEnumerable<string> Expand(string input) =>
        InputAddress.Parse(input) is null ? RecordingFiles.Expand(input) : [input];
}
