namespace SignalFlow.Nodes;

/// <summary>Finds a marker's class, and remembers which markers there were, to explain a run without epochs.</summary>
internal sealed class MarkerLabels(IReadOnlyDictionary<string, string>? labels)
{
    private const int MaxRemembered = 1000;

    private readonly Dictionary<string, (string? Class, long Count)> seen = [];

    public bool SawNone => seen.Count == 0;

    public string Seen =>
        Phrase.List(
            seen.OrderBy(entry => entry.Key, LabelOrder.Instance)
                .Select(entry => $"\"{entry.Key}\" x{entry.Value.Count}"),
            40
        );

    public IEnumerable<string> Wanted => labels?.Keys.Select(key => $"\"{key}\"") ?? [];

    /// <summary>
    /// The classes that no marker had although other markers were ignored, which is what a typo looks like.
    /// </summary>
    public IReadOnlyList<string> Missed =>
        labels is null || seen.Values.All(entry => entry.Class is not null)
            ? []
            :
            [
                .. labels
                    .Where(label => seen.Values.All(entry => entry.Class != label.Value))
                    .Select(label => $"\"{label.Key}\""),
            ];

    /// <summary>Whether a marker is a name, alone or followed by a colon and more.</summary>
    public static bool Starts(string text, string name)
    {
        var marker = text.AsSpan().Trim();
        return marker.StartsWith(name, StringComparison.OrdinalIgnoreCase) && marker[name.Length..] is [] or [':', ..];
    }

    /// <summary>Whether "labels" names a marker.</summary>
    public bool Lists(string text) => labels is not null && Find(text) is not null;

    /// <summary>Null for a marker to ignore.</summary>
    public string? ClassOf(string text)
    {
        var isKnown = seen.TryGetValue(text, out var entry);
        var found = isKnown ? entry.Class : Find(text);
        if (isKnown || seen.Count < MaxRemembered)
            seen[text] = (found, entry.Count + 1);
        return found;
    }

    // Stray spaces, letter case and the spelling of a number ("1.0") vary with whatever wrote the marker.
    private string? Find(string text) =>
        labels is null
            ? text
            : labels.GetValueOrDefault(text)
                ?? labels
                    .FirstOrDefault(label =>
                        Plain(label.Key) == Plain(text)
                        || (LabelOrder.Number(text) is { } number && LabelOrder.Number(label.Key) == number)
                    )
                    .Value;

    private static string Plain(string text) =>
        string.Join(' ', text.ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
