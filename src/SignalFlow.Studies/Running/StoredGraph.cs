using System.Text.Json.Nodes;

namespace SignalFlow.Studies;

/// <summary>Spells the graph of a stored unit as this version would, so that the two can be compared as text.</summary>
internal static class StoredGraph
{
    /// <summary>
    /// Its nodes, with a default for each setting that they have gained since. Null where one has a type that is not
    /// among these, or a setting that this version does not know.
    /// </summary>
    public static JsonObject? Nodes(JsonNode graph, IReadOnlyDictionary<string, NodeType> types)
    {
        if (graph["nodes"] is not JsonObject stored)
            return null;
        var nodes = new JsonObject();
        foreach (var (id, node) in stored)
        {
            if (Complete(node, types) is not { } complete)
                return null;
            nodes[id] = complete;
        }
        return nodes;
    }

    private static JsonObject? Complete(JsonNode? node, IReadOnlyDictionary<string, NodeType> types)
    {
        if (node is not JsonObject stored || !types.TryGetValue($"{stored["type"]}", out var type))
            return null;
        var complete = new JsonObject { ["type"] = type.Name };
        if (stored["in"] is { } inputs)
            complete["in"] = inputs.DeepClone();
        foreach (var setting in type.Settings)
        {
            var value = stored[setting.Name] switch
            {
                null => SettingValues.Write(setting.Default),
                { } inner when setting.Shape.Kind == ValueKind.Node => Complete(inner, types),
                { } given => given.DeepClone(),
            };
            if (value is not null)
                complete[setting.Name] = value;
        }
        return stored.All(member => complete.ContainsKey(member.Key)) ? complete : null;
    }
}
