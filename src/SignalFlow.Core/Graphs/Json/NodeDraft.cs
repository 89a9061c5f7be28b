using System.Text.Json;

namespace SignalFlow;

/// <summary>A node's JSON, gathered from a graph file, the files that it extends and overrides.</summary>
/// <param name="within">For a node inside a setting, the path to it, such as "classifier.".</param>
internal sealed class NodeDraft(string id, Place place, string within = "")
{
    private static readonly ValueShape IdList = ValueShape.Of(typeof(IReadOnlyList<string>))!;
    private static readonly string[] CommonKeys = ["type", "in", "description"];

    private readonly OrderedDictionary<string, JsonItem> members = new(StringComparer.OrdinalIgnoreCase);

    // Every value that a setting was given, in order. A node inside a setting is overridden piece by piece, like any
    // other.
    private readonly Dictionary<string, List<JsonItem>> layers = new(StringComparer.OrdinalIgnoreCase);

    public string Id => id;

    /// <summary>
    /// Overrides settings. Null restores a default, and another type drops the settings of the old one.
    /// </summary>
    public void Apply(IReadOnlyList<(string Name, JsonItem Value)> changes)
    {
        var type = changes
            .LastOrDefault(change => change.Name.Equals("type", StringComparison.OrdinalIgnoreCase))
            .Value;
        if (
            type is not null
            && members.TryGetValue("type", out var old)
            && !old.Text.Equals(type.Text, StringComparison.OrdinalIgnoreCase)
        )
        {
            place = type.Place;
            foreach (
                var name in members.Keys.Where(name => !name.Equals("in", StringComparison.OrdinalIgnoreCase)).ToList()
            )
                members.Remove(name);
            layers.Clear();
        }
        foreach (var (name, value) in changes)
        {
            members[name] =
                value.IsPatch && Given(name) is { Kind: JsonValueKind.Object } whole ? Patched(whole, value) : value;
            layers[name] = value.Kind == JsonValueKind.Null ? [] : [.. layers.GetValueOrDefault(name) ?? [], value];
        }
    }

    public GraphNode Build(NodeCatalog catalog, IReadOnlyDictionary<string, NodeDraft> all, List<GraphError> errors)
    {
        var unreadable = new List<string>();
        var places = members.ToDictionary(
            member => member.Key,
            member => member.Value.Place,
            StringComparer.OrdinalIgnoreCase
        );
        var inputs = (string[]?)Read("in", IdList, isPath: false) ?? [];
        var type = FindType(catalog, errors);
        var node = type?.Create();
        foreach (
            var (name, item) in members.Where(member =>
                type is not null && !CommonKeys.Contains(member.Key, StringComparer.OrdinalIgnoreCase)
            )
        )
        {
            var setting = type!.Settings.FirstOrDefault(each =>
                each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            );
            if (setting is null)
                ReportUnknown(type, name, item);
            else if (
                (
                    setting.Shape.Kind == ValueKind.Node
                        ? ReadNode(setting)
                        : Read(setting.Name, setting.Shape, setting.Declaration.IsPath)
                ) is
                { } value
            )
                setting.Set(node!, value);
        }
        foreach (
            var missing in type?.Settings.Where(s =>
                    s.IsRequired && !unreadable.Contains(s.Name) && Given(s.Name) is null
                )
                .ToList()
                ?? []
        )
        {
            errors.Add(place.Error(missing.Problem(null)!, id, within + missing.Name));
            unreadable.Add(missing.Name);
        }
        return new GraphNode(id, node, [.. inputs.Select(input => all.GetValueOrDefault(input)?.Id ?? input)])
        {
            Place = place,
            SettingPlaces = places,
            Unreadable = unreadable,
        };

        object? Read(string name, ValueShape shape, bool isPath)
        {
            if (Given(name) is not { } item)
                return null;
            var value = SettingValues.Read(item, shape, isPath);
            if (value is null)
            {
                var isContainer = shape.Element is not null && item.Kind is JsonValueKind.Array or JsonValueKind.Object;
                errors.Add(
                    item.Place.Error(
                        $"It must be {shape.Wanted}{(isContainer ? "" : $", not {item}")}.",
                        id,
                        within + name
                    )
                );
                unreadable.Add(name);
            }
            return value;
        }

        Node? ReadNode(SettingInfo setting)
        {
            if (Given(setting.Name) is not { } item)
                return null;
            var (inner, before) = (Inner(setting, item.Place), errors.Count);
            var (allowed, wanted) = (
                setting.Shape.NodeTypes(catalog).Select(each => each.Name).ToList(),
                inner.Given("type")?.Text.Trim() ?? ""
            );
            if (!allowed.Contains(wanted, StringComparer.OrdinalIgnoreCase))
                errors.Add(
                    item.Place.Error(
                        $"It must be {setting.Shape.Wanted}. {Phrase.Suggest(wanted, allowed, "The types are")}",
                        id,
                        within + setting.Name
                    )
                );
            else if (inner.Given("in") is { } input)
                errors.Add(
                    input.Place.Error($"It reads what \"{id}\" hands it. Remove its \"in\".", id, within + setting.Name)
                );
            else if (inner.Build(catalog, all, errors) is var built && errors.Count == before)
            {
                foreach (var (name, at) in built.SettingPlaces)
                    places[$"{setting.Name}.{name}"] = at;
                return built.Node;
            }
            unreadable.Add(setting.Name);
            return null;
        }

        void ReportUnknown(NodeType known, string name, JsonItem item)
        {
            List<string> names =
            [
                .. known.Settings.Select(setting => setting.Name),
                .. known.IsSource || within != "" ? [] : new[] { "in" },
            ];
            var cure =
                names.Count == 0 ? "It has none, so remove it." : Phrase.Suggest(name, names, "Its settings are");
            errors.Add(item.Place.Error($"{known.Name} has no such setting. {cure}", id, within + name));
            // The setting that was meant should not be reported as missing too.
            if (Phrase.Nearest(name, names) is { } meant && Given(meant) is null)
                unreadable.Add(meant);
        }
    }

    private static JsonItem Patched(JsonItem whole, JsonItem patch)
    {
        var merged = new JsonItem(JsonValueKind.Object, patch.Place);
        merged.Members.AddRange(whole.Members.Where(member => member.Name != patch.Members[0].Name));
        merged.Members.AddRange(patch.Members.Where(member => member.Value.Kind != JsonValueKind.Null));
        return merged;
    }

    private NodeDraft Inner(SettingInfo setting, Place at)
    {
        var inner = new NodeDraft(id, at, $"{within}{setting.Name}.");
        if (setting.Default is { } standard)
            inner.Apply(JsonItem.Parse(SettingValues.Write(standard)!.ToJsonString(), at).Members);
        foreach (var layer in layers[setting.Name])
            inner.Apply(layer.Kind == JsonValueKind.Object ? layer.Members : [("type", layer)]);
        return inner;
    }

    private JsonItem? Given(string name) =>
        members.GetValueOrDefault(name) is { Kind: not JsonValueKind.Null } item ? item : null;

    private NodeType? FindType(NodeCatalog catalog, List<GraphError> errors)
    {
        if (Given("type") is not { } item)
        {
            errors.Add(
                place.Error(
                    "It has no \"type\". Add one (`signalflow nodes` lists them), or, "
                        + "to change a node of the extended graph, use its id.",
                    id
                )
            );
            return null;
        }
        var type = catalog.Find(item.Text.Trim());
        if (type is null)
        {
            var cure = Phrase.Nearest(item.Text, catalog.Types.Select(each => each.Name)) is { } nearest
                ? $"Did you mean \"{nearest}\"?"
                : "`signalflow nodes` lists the types; a custom node needs --plugin.";
            errors.Add(item.Place.Error($"There is no node type {item}. {cure}", id));
        }
        return type;
    }
}
