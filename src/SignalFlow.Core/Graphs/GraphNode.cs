namespace SignalFlow;

/// <summary>A node in its place in a graph.</summary>
/// <param name="Node">Null where a graph file names no known type.</param>
internal sealed record GraphNode(string Id, Node? Node, IReadOnlyList<string> Inputs)
{
    public NodeType? Type => Node is null ? null : NodeType.Of(Node.GetType());

    public bool Adapts => Node is LearningNode { Adapts: true };

    public Place? Place { get; init; }

    /// <summary>The node that the user wrote, where running without cues has replaced it.</summary>
    public Node? StandsFor { get; init; }

    public IReadOnlyDictionary<string, Place> SettingPlaces { get; init; } = new Dictionary<string, Place>();

    /// <summary>
    /// Settings, <c>in</c> included, whose errors were reported when the file was read. They are left at their
    /// defaults.
    /// </summary>
    public IReadOnlyCollection<string> Unreadable { get; init; } = [];

    public GraphError Error(string? setting, string message)
    {
        setting = setting is null ? null : SettingInfo.NameOf(setting);
        var place = setting is not null && SettingPlaces.TryGetValue(setting, out var own) ? own : Place;
        return place?.Error(message, Id, setting) ?? new GraphError(message) { Node = Id, Setting = setting };
    }
}
