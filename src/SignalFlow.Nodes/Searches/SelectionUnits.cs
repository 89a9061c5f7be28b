namespace SignalFlow.Nodes;

/// <summary>What <see cref="SelectFeatures"/> keeps or drops as one.</summary>
public enum SelectionUnit
{
    /// <summary>A single value.</summary>
    Feature,

    /// <summary>One measure on all channels.</summary>
    Group,

    /// <summary>A channel with all its features.</summary>
    Channel,
}

/// <summary>
/// The features that are kept or dropped together. One without a group or channel is a unit of its own.
/// </summary>
internal sealed class SelectionUnits
{
    public SelectionUnits(IReadOnlyList<FeatureInfo> features, SelectionUnit by)
    {
        (All, Noun) = (features, SettingInfo.NameOf(by.ToString()));
        var units = features
            .Index()
            .GroupBy(each => Shared(each.Item, by) ?? each.Item.Name, each => each.Index)
            .ToList();
        Names = [.. units.Select(unit => unit.Key)];
        Members = [.. units.Select(unit => unit.ToArray())];
    }

    public IReadOnlyList<FeatureInfo> All { get; }

    public string Noun { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<int[]> Members { get; }

    public int Count => Names.Count;

    public static string? Shared(FeatureInfo feature, SelectionUnit by) =>
        by switch
        {
            SelectionUnit.Group => feature.Group,
            SelectionUnit.Channel => feature.Channel,
            _ => feature.Name,
        };

    /// <summary>The features of these units, in the order of the input.</summary>
    public int[] Features(IEnumerable<int> units) => [.. units.SelectMany(unit => Members[unit]).Order()];
}
