namespace SignalFlow.Nodes;

public static class Continuous
{
    /// <summary>
    /// The same graph, deciding every <paramref name="step"/> seconds without cues. A model that was trained with cues
    /// still fits it.
    /// </summary>
    public static Graph WithoutCues(this Graph graph, double step)
    {
        var epochs = graph.Nodes.Select(node => node.Node).OfType<EpochNode>().ToList();
        if (epochs.Count == 0 && !graph.Nodes.Any(node => node.Node is Window or null))
            throw new SignalFlowException(
                "The graph has no epoch or window node, so it has no step to set. Run it without --continuous."
            );
        if (graph.Nodes.FirstOrDefault(node => node.Node is TemplateDecoder) is { } locked)
        {
            throw new GraphException([
                locked.Error(
                    null,
                    "It compares epochs with templates that are phase-locked to the cue, "
                        + "so it cannot run without cues. "
                        + "Leave out --continuous, or use cca after a filterbank, or tangent."
                ),
            ]);
        }
        // Branches that look at different parts of a trial keep their distance.
        var earliest = epochs.Count > 0 ? epochs.Min(epoch => epoch.Start) : 0;
        return new Graph(
            graph.Nodes.Select(node =>
                node.Node switch
                {
                    EpochNode epoch => Replace(
                        node,
                        new Window
                        {
                            Length = epoch.Length,
                            Step = step,
                            Start = epoch.Start - earliest,
                        }
                    ),
                    Window window => Replace(node, window with { Step = step }),
                    _ => node,
                }
            ),
            graph
        );
    }

    private static GraphNode Replace(GraphNode node, Window window) =>
        node with
        {
            Node = window,
            StandsFor = node.StandsFor ?? node.Node,
        };
}
