using System.Text.Json.Nodes;

namespace SignalFlow;

/// <summary>The JSON Schema of graph files. It is draft-07, which every editor knows.</summary>
internal static class GraphSchema
{
    public static JsonObject For(NodeCatalog catalog) =>
        new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "SignalFlow graph",
            ["type"] = "object",
            ["properties"] = new JsonObject
            {
                ["$schema"] = Text("The path of this schema, for editors."),
                ["version"] = new JsonObject { ["const"] = Graph.FormatVersion },
                ["description"] = Text("What the graph is for."),
                ["extends"] = Text("A graph file to start from."),
                ["nodes"] = new JsonObject { ["type"] = "object", ["description"] = "The nodes, by id." },
            },
            ["additionalProperties"] = false,
            // A graph that extends another may give part of a node, or null to remove a node or restore a default.
            ["if"] = new JsonObject { ["required"] = new JsonArray("extends") },
            ["then"] = EachNode(
                new JsonObject { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "null" }, Reference("node")) }
            ),
            ["else"] = new JsonObject
            {
                ["required"] = new JsonArray("nodes"),
                ["allOf"] = new JsonArray(EachNode(Reference("wholeNode"))),
            },
            ["definitions"] = new JsonObject
            {
                ["node"] = new JsonObject
                {
                    ["type"] = "object",
                    ["properties"] = new JsonObject
                    {
                        ["type"] = new JsonObject
                        {
                            ["enum"] = SettingValues.Write(catalog.Types.Select(type => type.Name)),
                        },
                    },
                    ["allOf"] = new JsonArray([.. catalog.Types.Select(type => When(type, Settings(type, catalog)))]),
                },
                ["wholeNode"] = new JsonObject
                {
                    ["required"] = new JsonArray("type"),
                    ["allOf"] = new JsonArray([
                        Reference("node"),
                        .. catalog.Types.Where(type => !type.IsSource).Select(type => When(type, Required(type))),
                    ]),
                },
            },
        };

    private static JsonObject Text(string description) => new() { ["type"] = "string", ["description"] = description };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static JsonObject EachNode(JsonObject schema) =>
        new() { ["properties"] = new JsonObject { ["nodes"] = new JsonObject { ["additionalProperties"] = schema } } };

    private static JsonObject When(NodeType type, JsonObject schema) =>
        new()
        {
            ["if"] = new JsonObject
            {
                ["properties"] = new JsonObject { ["type"] = new JsonObject { ["const"] = type.Name } },
                ["required"] = new JsonArray("type"),
            },
            ["then"] = schema,
        };

    private static JsonObject Required(NodeType type) =>
        new()
        {
            ["required"] = SettingValues.Write(
                type.Settings.Where(setting => setting.IsRequired).Select(setting => setting.Name).Prepend("in")
            ),
        };

    private static JsonObject Settings(NodeType type, NodeCatalog catalog)
    {
        var properties = new JsonObject
        {
            ["type"] = Text(type.Description),
            ["description"] = Text("A note about this node."),
        };
        if (!type.IsSource)
        {
            properties["in"] = new JsonObject
            {
                ["description"] =
                    $"The id of {(type.Joins ? "each node" : "the node")} to read, "
                    + $"which must give {Phrase.Kinds(type.In)}.",
                ["type"] = new JsonArray("string", "array"),
                ["items"] = new JsonObject { ["type"] = "string" },
            };
        }
        foreach (var setting in type.Settings)
        {
            var schema =
                setting.Shape.Kind == ValueKind.Node
                    ? Inner(setting.Shape, catalog)
                    : Value(setting.Shape, setting.Declaration);
            if (!setting.IsRequired)
                (schema["enum"] ?? schema["type"])!.AsArray().Add(schema.ContainsKey("enum") ? null : (JsonNode)"null");
            schema["description"] =
                setting.Declaration.Description
                + (setting.Declaration.Unit == "" ? "" : $" In {setting.Declaration.Unit}.");
            if (SettingValues.Write(setting.ShownDefault) is { } value)
                schema["default"] = value;
            properties[setting.Name] = schema;
        }
        return new JsonObject { ["properties"] = properties, ["additionalProperties"] = false };
    }

    // A node inside a setting: its type alone, or an object without "in".
    private static JsonObject Inner(ValueShape shape, NodeCatalog catalog)
    {
        JsonObject Types() =>
            new() { ["enum"] = SettingValues.Write(shape.NodeTypes(catalog).Select(type => type.Name)) };
        return new JsonObject
        {
            ["type"] = new JsonArray("object", "string"),
            ["properties"] = new JsonObject { ["type"] = Types(), ["in"] = false },
            ["anyOf"] = new JsonArray(Reference("node"), Types(), new JsonObject { ["type"] = "null" }),
        };
    }

    private static JsonObject Value(ValueShape shape, SettingAttribute limits)
    {
        switch (shape.Kind)
        {
            case ValueKind.Choice:
                return new JsonObject { ["enum"] = SettingValues.Write(shape.Choices) };
            case ValueKind.Map:
                return new JsonObject
                {
                    ["type"] = new JsonArray("object"),
                    ["additionalProperties"] = Value(shape.Element!, limits),
                };
            case ValueKind.List:
                // One value may stand for a list of one.
                var single = Value(shape.Element!, limits);
                JsonArray types =
                [
                    "array",
                    .. single["type"]?.AsArray().Select(type => (string)type!).Where(type => type != "array")
                        ?? ["string"],
                ];
                return new JsonObject
                {
                    ["type"] = types,
                    ["items"] = single,
                    ["minItems"] = 1,
                };
            case ValueKind.Text:
                return new JsonObject { ["type"] = new JsonArray("string", "number") };
            default:
                var schema = new JsonObject { ["type"] = new JsonArray(shape.ToString()) };
                foreach (
                    var (name, limit) in new[]
                    {
                        ("exclusiveMinimum", limits.Above),
                        ("minimum", limits.Min),
                        ("maximum", limits.Max),
                    }
                )
                {
                    if (double.IsFinite(limit))
                        schema[name] = limit;
                }
                return schema;
        }
    }
}
