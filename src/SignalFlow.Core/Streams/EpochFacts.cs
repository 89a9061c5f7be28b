namespace SignalFlow;

/// <summary>
/// What the runtime knows of an epoch. It travels inside the stamp, where no node can read or change it.
/// </summary>
internal readonly record struct EpochFacts
{
    /// <summary>False in a stamp that a node has made from nothing.</summary>
    public bool IsKnown { get; init; }

    public string? Recording { get; init; }

    public int Trial { get; init; }

    public int? Group { get; init; }

    public string? Marker { get; init; }

    public string? Truth { get; init; }

    /// <summary>The times of all samples that went into the item, through every branch.</summary>
    public TimeRange Span { get; init; }

    /// <summary>
    /// How far the epoch's cue may be from the same cue in another source, in seconds; 0 in a graph with one source.
    /// </summary>
    public double CueTolerance { get; init; }

    /// <summary>
    /// Whether two sources' epochs were cut at one marker. Each source ties it to a sample of its own, and one may have
    /// missed earlier markers, so neither the times nor the trial numbers need be equal.
    /// </summary>
    public static bool ShareCue(in Stamp a, in Stamp b) =>
        a.Facts.Marker == b.Facts.Marker
        && a.Facts.Truth == b.Facts.Truth
        && Math.Abs((a.Cue ?? a.Start) - (b.Cue ?? b.Start)) <= Math.Max(a.Facts.CueTolerance, b.Facts.CueTolerance);
}

/// <summary>From one time to another, in seconds, with both included.</summary>
internal readonly record struct TimeRange(double From, double To)
{
    public TimeRange Union(TimeRange other) => new(Math.Min(From, other.From), Math.Max(To, other.To));

    public bool Overlaps(TimeRange other) => From <= other.To && other.From <= To;
}
