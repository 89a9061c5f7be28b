using System.Text.Json;

namespace SignalFlow;

/// <summary>A node's JSON, gathered from a graph file, the files that it extends and overrides.</summary>
/// <param name="within">For a node inside a setting, the path to it, such as "classifier.".</param>
internal sealed class NodeDraft(string id, Place place, string within = "")
{
    private readonly OrderedDictionary<string, JsonItem> members = new(StringComparer.OrdinalIgnoreCase);

    // Every value that a setting was given, in order. A node inside a setting is overridden piece by piece, like any
    // other.
    private readonly Dictionary<string, List<JsonItem>> layers = new(StringComparer.OrdinalIgnoreCase);

    public string Id => id;

    /// <summary>Where the node was declared, or was last given another type.</summary>
    public Place Place => place;

    public bool IsInsideSetting => within != "";

    /// <summary>The latest value under each name, in the order in which the names first came.</summary>
    public IReadOnlyDictionary<string, JsonItem> Members => members;

    /// <summary>Null for a member that was left out or set to null.</summary>
    public JsonItem? Given(string name) =>
        members.GetValueOrDefault(name) is { Kind: not JsonValueKind.Null } item ? item : null;

    /// <summary>A setting's name as errors give it, such as "classifier.c".</summary>
    public string PathTo(string setting) => within + setting;

    /// <summary>
    /// Overrides settings. Null restores a default, and another type drops the settings of the old one.
    /// </summary>
    public void Apply(IReadOnlyList<(string Name, JsonItem Value)> changes)
    {
        var type = changes.LastOrDefault(change => AreSame(change.Name, "type")).Value;
        if (type is not null && members.TryGetValue("type", out var old) && !AreSame(old.Text, type.Text))
            StartOver(type.Place);
        foreach (var (name, value) in changes)
            Set(name, value);
    }

    /// <summary>The node inside a setting that was given: the setting's default, under each value in turn.</summary>
    public NodeDraft Inner(SettingInfo setting, Place at)
    {
        var inner = new NodeDraft(id, at, $"{PathTo(setting.Name)}.");
        if (setting.Default is { } standard)
            inner.Apply(JsonItem.Parse(SettingValues.Write(standard)!.ToJsonString(), at).Members);
        foreach (var layer in layers[setting.Name])
            inner.Apply(layer.Kind == JsonValueKind.Object ? layer.Members : [("type", layer)]);
        return inner;
    }

    /// <summary>Makes the node as far as it can, and adds whatever is wrong to the errors.</summary>
    /// <param name="all">The graph's nodes, by id.</param>
    public GraphNode Build(NodeCatalog catalog, IReadOnlyDictionary<string, NodeDraft> all, List<GraphError> errors) =>
        new NodeBuilder(this, catalog, all, errors).Build();

    private static bool AreSame(string first, string second) =>
        first.Equals(second, StringComparison.OrdinalIgnoreCase);

    /// <summary>A map with one entry changed, or removed where the patch gives null.</summary>
    private static JsonItem Patched(JsonItem whole, JsonItem patch)
    {
        var merged = new JsonItem(JsonValueKind.Object, patch.Place);
        merged.Members.AddRange(whole.Members.Where(member => member.Name != patch.Members[0].Name));
        merged.Members.AddRange(patch.Members.Where(member => member.Value.Kind != JsonValueKind.Null));
        return merged;
    }

    /// <summary>Keeps only the wiring.</summary>
    private void StartOver(Place at)
    {
        place = at;
        foreach (var name in members.Keys.Where(name => !AreSame(name, "in")).ToList())
            members.Remove(name);
        layers.Clear();
    }

    private void Set(string name, JsonItem value)
    {
        if (value.IsPatch && Given(name) is { Kind: JsonValueKind.Object } whole)
            members[name] = Patched(whole, value);
        else
            members[name] = value;

        if (value.Kind == JsonValueKind.Null)
            layers[name] = [];
        else
            layers[name] = [.. layers.GetValueOrDefault(name, []), value];
    }
}
