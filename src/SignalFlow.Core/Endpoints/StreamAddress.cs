namespace SignalFlow;

/// <summary>
/// An input or output that is not a file, such as <c>sim:ssvep,seed=2</c> or <c>lsl:type=EEG,name=Amp</c>.
/// </summary>
public sealed class StreamAddress
{
    private readonly string text;

    private StreamAddress(string text, int colon)
    {
        this.text = text;
        Scheme = text[..colon].ToLowerInvariant();
        Rest = text[(colon + 1)..];
    }

    /// <summary>What stands before the colon, in lower case.</summary>
    public string Scheme { get; }

    /// <summary>What follows the colon.</summary>
    public string Rest { get; }

    /// <summary>The comma-separated parts of <see cref="Rest"/>. One without <c>=</c> has a null value.</summary>
    public IEnumerable<(string Key, string? Value)> Parts =>
        Rest.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(pair => (pair[0], pair.ElementAtOrDefault(1)));

    /// <summary>
    /// Null for a path. A scheme has two or more letters, and a file that exists is never an address.
    /// </summary>
    public static StreamAddress? Parse(string text)
    {
        var colon = text.IndexOf(':', StringComparison.Ordinal);
        return colon > 0 && IsScheme(text[..colon]) && !Path.Exists(text) ? new StreamAddress(text, colon) : null;
    }

    /// <summary>As it was written.</summary>
    public override string ToString() => text;

    // A single letter is a Windows drive.
    internal static bool IsScheme(string name) => name.Length > 1 && name.All(char.IsAsciiLetter);
}
