namespace SignalFlow.Nodes;

/// <summary>
/// An input or output that is not a file, such as <c>sim:ssvep,seed=2</c> or <c>lsl:type=EEG,name=Amp</c>.
/// </summary>
internal sealed record InputAddress(string Scheme, string Rest)
{
    /// <summary>The comma-separated parts. One without <c>=</c> has a null value.</summary>
    public IEnumerable<(string Key, string? Value)> Parts =>
        Rest.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(pair => (pair[0], pair.ElementAtOrDefault(1)));

    /// <summary>Null for a path.</summary>
    public static InputAddress? Parse(string text) =>
        text.Split(':', 2) is [var scheme, var rest]
        && scheme.ToLowerInvariant() is "sim" or "lsl"
        && !Path.Exists(text)
            ? new InputAddress(scheme.ToLowerInvariant(), rest)
            : null;
}
