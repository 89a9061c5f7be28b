namespace SignalFlow;

/// <summary>Tells the markers that programs write about a recording from the cues of its experiment.</summary>
public static class Bookkeeping
{
    private static readonly string[] Texts =
    [
        "boundary",
        "Buffer Overflow",
        "DC Correction",
        "EDGE boundary",
        "Impedance",
        "Impedance Check",
        "New Segment",
        "Sync Off",
        "Sync On",
        "Time 0",
    ];

    private static readonly string[] Beginnings =
    [
        "actiCAP ",
        "ControlBox ",
        "EDGE boundary ",
        "End of recording",
        "LostSamples",
        "New Segment/",
        "REC START",
        "Recording end",
        "Recording pause",
        "Recording resume",
        "Recording start",
        "Recording stop",
        "Segment: REC START",
        "Start of recording",
        "Start recording",
        "Stop recording",
        "SyncStatus/",
    ];

    /// <summary>Whether a marker is no cue: a bad span, or a note such as <c>New Segment</c>.</summary>
    public static bool Includes(Marker marker)
    {
        var text = marker.Text.AsSpan().Trim();
        foreach (var known in Texts)
        {
            if (text.Equals(known, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        foreach (var beginning in Beginnings)
        {
            if (text.StartsWith(beginning, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return IsBadSpan(marker);
    }

    /// <summary>
    /// Whether a marker says that samples are unusable: its text starts with "bad" in any letter case, as in MNE.
    /// Without a duration, an underscore or a space must follow, because "bad" and "badge" may be cues.
    /// </summary>
    public static bool IsBadSpan(Marker marker) =>
        marker.Text.AsSpan().StartsWith("bad", StringComparison.OrdinalIgnoreCase)
        && (marker.Duration > 0 || marker.Text is [_, _, _, '_' or ' ', ..]);
}
