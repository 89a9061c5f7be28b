namespace SignalFlow.Studies;

/// <summary>
/// Finds the window length among the settings that a study varies, so that results can be set out against it.
/// </summary>
internal sealed class WindowLengths
{
    private readonly Dictionary<Variant, (double Seconds, string Series)> found = [];

    public WindowLengths(IEnumerable<Variant> variants)
    {
        foreach (
            var graph in variants
                .Select(variant => (Variant: variant, Seconds: Find(variant)))
                .Where(each => each.Seconds is not null)
                .GroupBy(each => each.Variant.Name)
        )
        {
            // A setting that has one value at each length, as a step may, goes with the length and starts no curve of
            // its own.
            var keys = graph.SelectMany(each => each.Variant.Settings).Select(setting => setting.Key).Distinct();
            var free = keys.Where(key =>
                    graph
                        .GroupBy(each => each.Seconds)
                        .Any(length => length.DistinctBy(each => ValueOf(each.Variant, key)).Count() > 1)
                )
                .ToHashSet();
            foreach (var (variant, seconds) in graph)
                found[variant] = (
                    seconds!.Value,
                    $"{variant with { Settings = [.. variant.Settings.Where(setting => free.Contains(setting.Key))] }}"
                );
        }
    }

    /// <summary>Null where the grid does not give the variant's length.</summary>
    public double? Seconds(Variant variant) => found.TryGetValue(variant, out var each) ? each.Seconds : null;

    /// <summary>The variant's name without its length: the name of its curve.</summary>
    public string Series(Variant variant) => found.TryGetValue(variant, out var each) ? each.Series : $"{variant}";

    private static string? ValueOf(Variant variant, string key) =>
        variant.Settings.FirstOrDefault(setting => setting.Key == key).Value;

    private static double? Find(Variant variant) =>
        variant
            .Settings.Where(setting =>
                variant.Graph.Nodes.Any(node =>
                    node.Node is ICutter && setting.Key.Equals($"{node.Id}.length", StringComparison.OrdinalIgnoreCase)
                )
            )
            .Max(setting => LabelOrder.Number(setting.Value));
}
