using System.Text.Json.Nodes;

namespace SignalFlow.Studio;

/// <summary>The node catalogue, with what a form needs beyond <see cref="NodeJson"/>.</summary>
internal static class Palette
{
    public static List<JsonObject> Describe(NodeCatalog catalog) => [.. catalog.Types.Select(Describe)];

    private static JsonObject Describe(NodeType type)
    {
        var json = NodeJson.Describe(type);
        json["summary"] = type.Summary;
        json["words"] = SettingValues.Write(SearchWords.Of(type).ToList());
        foreach (var (setting, entry) in type.Settings.Zip(json["settings"]!.AsArray()))
        {
            entry!["shape"] = Describe(setting.Shape);
            entry["limits"] = setting.Limits;
            entry["picks"] = InputChoices.PickFor(type, setting.Name) is { } pick ? SettingValues.Write(pick) : null;
        }
        return json;
    }

    private static JsonObject Describe(ValueShape shape) =>
        new()
        {
            ["kind"] = SettingValues.Write(shape.Kind),
            ["choices"] = shape.Kind == ValueKind.Choice ? SettingValues.Write(shape.Choices) : null,
            ["element"] = shape.Element is { } element ? Describe(element) : null,
        };
}
