using System.Text.Json.Nodes;

namespace SignalFlow;

/// <summary>Writes a graph with its defaults spelled out, so that it means the same if they ever change.</summary>
internal static class GraphWriter
{
    public static JsonObject ToJson(Graph graph)
    {
        var json = new JsonObject { ["version"] = Graph.FormatVersion };
        if (graph.Description is not null)
            json["description"] = graph.Description;
        json["nodes"] = new JsonObject(
            graph.Nodes.Select(node => KeyValuePair.Create<string, JsonNode?>(node.Id, ToJson(node)))
        );
        return json;
    }

    public static JsonObject ToJson(GraphNode node)
    {
        var json = new JsonObject { ["type"] = node.Type!.Name };
        if (node.Inputs.Count > 0)
            json["in"] = SettingValues.Write(node.Inputs is [var only] ? only : node.Inputs);
        foreach (var setting in node.Type.Settings)
        {
            if (SettingValues.Write(setting.Get(node.Node!)) is { } value)
                json[setting.Name] = value;
        }
        return json;
    }
}
