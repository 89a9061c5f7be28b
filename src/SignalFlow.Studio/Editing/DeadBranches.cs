namespace SignalFlow.Studio;

/// <summary>Finds the branches that stop short: the engine runs them, but nothing comes of it.</summary>
internal static class DeadBranches
{
    /// <summary>A warning for the last node of each.</summary>
    public static IEnumerable<GraphError> In(Graph graph, GraphCheck check)
    {
        var ends = graph.LastNodes.ToList();
        var written = graph.Nodes.Where(node => node.Type?.IsSink == true).SelectMany(node => node.Inputs).ToList();
        return from end in ends
            let result = ResultBeyond(check.Kinds[end.Id])
            where result is not null
            select end.Error(
                null,
                $"This is a dead branch: nothing reads it, so it has no effect on \"{result}\". "
                    + "Wire it into the next node, or remove it."
            );

        // The kinds are numbered as a graph goes, from signal to decisions. Ends that come equally far are all results.
        string? ResultBeyond(StreamKinds kind) =>
            ends.Find(other => check.Kinds[other.Id] > kind)?.Id
            ?? written.Find(id => kind != StreamKinds.Decisions && check.Kinds[id] >= kind);
    }
}
