namespace SignalFlow;

/// <summary>What the joins of a graph need to know of the cutters before them, and ask of those.</summary>
internal static class Joins
{
    public static IEnumerable<GraphNode> CuttersBefore(Graph graph, GraphNode join) =>
        graph.UpTo([join.Id]).Nodes.Where(node => node.Node is ICutter);

    /// <summary>The most seconds by which one branch of a join gives an epoch after another, if none lags.</summary>
    /// <param name="streams">The output of each node before it.</param>
    public static double Reach(Graph graph, GraphNode join, IReadOnlyDictionary<string, StreamInfo?> streams) =>
        graph
            .UpTo([join.Id])
            .Nodes.Max(node =>
                (node.Node, streams.GetValueOrDefault(node.Id)) switch
                {
                    (ICutter cutter, _) => cutter.Reach,
                    (_, EpochsInfo epochs) => epochs.Length / epochs.Rate,
                    _ => 0,
                }
            );

    /// <summary>The sets of cutters that meet in a join, and that may round their steps.</summary>
    public static List<List<GraphNode>> RoundingCutters(Graph graph) =>
        [
            .. graph
                .Nodes.Where(node => node.Type?.Joins == true)
                .Select(join =>
                    CuttersBefore(graph, join).Where(node => ((ICutter)node.Node!).StepAt(1000) is not null).ToList()
                )
                .Where(cutters => cutters.Count > 1),
        ];

    /// <summary>The grids on which joined cutters would drift apart if each rounded its step at its own rate.</summary>
    /// <param name="rateOf">The rate of a cutter's input, or null where that is in error.</param>
    public static HashSet<string> DriftingGrids(List<List<GraphNode>> joined, Func<GraphNode, double?> rateOf)
    {
        return [.. joined.Where(Drift).Select(cutters => ((ICutter)cutters[0].Node!).Grid)];

        bool Drift(List<GraphNode> cutters)
        {
            var steps = cutters
                .Select(node => rateOf(node) is { } rate ? ((ICutter)node.Node!).StepAt(rate) : null)
                .ToList();
            return steps.Max() - steps.Min() > 1e-12;
        }
    }
}
