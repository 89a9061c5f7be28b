using System.Text.Json.Nodes;

namespace SignalFlow;

/// <summary>A node type's entry in the catalogue, for programs.</summary>
internal static class NodeJson
{
    public static JsonObject Describe(NodeType type) =>
        new()
        {
            ["type"] = type.Name,
            ["description"] = type.Description,
            ["in"] = SettingValues.Write(Phrase.KindNames(type.In)),
            ["out"] = SettingValues.Write(Phrase.KindNames(type.Out)),
            ["joins"] = type.Joins,
            ["learns"] = type.Learns,
            ["settings"] = new JsonArray([
                .. type.Settings.Select(setting => new JsonObject
                {
                    ["name"] = setting.Name,
                    ["description"] = setting.Declaration.Description,
                    ["type"] = setting.Shape.ToString(),
                    ["unit"] = setting.Declaration.Unit,
                    ["required"] = setting.IsRequired,
                    ["default"] = SettingValues.Write(setting.ShownDefault),
                }),
            ]),
        };
}
