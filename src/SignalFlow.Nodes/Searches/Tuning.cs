namespace SignalFlow.Nodes;

/// <summary>The numeric settings of a classifier.</summary>
internal static class Tuning
{
    public static IEnumerable<SettingInfo> Settings(Node node) =>
        SettingInfo.Of(node).Where(setting => setting.ValueType == typeof(double) || IsWhole(setting));

    public static bool IsWhole(SettingInfo setting) => setting.ValueType == typeof(int);

    /// <summary>A copy of the classifier with the values that a search chose, if there was one.</summary>
    public static TNode With<TNode>(TNode node, IReadOnlyDictionary<string, double>? values)
        where TNode : Node
    {
        foreach (var setting in Settings(node))
        {
            if (values is not null && values.TryGetValue(setting.Name, out var value))
                node = setting.With(node, IsWhole(setting) ? (int)value : (object)value);
        }
        return node;
    }
}
