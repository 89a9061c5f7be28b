namespace SignalFlow.Studio;

/// <summary>
/// What a page wants to see. The server keeps nothing per page, so one that stops asking costs nothing.
/// </summary>
/// <param name="Cursor">
/// How far the page has read that node's output, in the run numbered <paramref name="Run"/>.
/// </param>
internal sealed record ViewRequest(
    int Run = 0,
    string? Node = null,
    long Cursor = 0,
    bool Spectrum = false,
    bool Quality = false
);

internal sealed record RunView(int Run, RunState State, Purpose Purpose, string? Error, IReadOnlyList<string> Warnings)
{
    public string? Input { get; init; }

    /// <summary>The seconds in the input, where it has an end.</summary>
    public double? Length { get; init; }

    public RunProgress? Progress { get; init; }

    /// <summary>Null for a live input.</summary>
    public Playback? Playback { get; init; }

    /// <summary>The time that axes count from: 0 in a recording, and that of the first sample when live.</summary>
    public double Origin { get; init; }

    /// <summary>The file that a calibration was saved to.</summary>
    public string? Recording { get; init; }

    public string? Decider { get; init; }

    public NodeOutput? Output { get; init; }

    public IReadOnlyList<ChannelHealth>? Quality { get; init; }

    /// <summary>The source that <see cref="Quality"/> judges: the first that the viewed node reads.</summary>
    public string? QualitySource { get; init; }

    /// <summary>The ids of the live sources that have gone quiet.</summary>
    public IReadOnlyList<string> Lost { get; init; } = [];
}

/// <summary>What a node has given since a page's cursor.</summary>
/// <param name="Names">Of its channels, features or classes. Sent only with the first answer.</param>
internal sealed record NodeOutput(string Kind, long Cursor, IReadOnlyList<string>? Names)
{
    public double? Rate { get; init; }

    public string? Unit { get; init; }

    /// <summary>Channel-interleaved 32-bit floats: of a signal up to the cursor, or of the last epoch.</summary>
    public byte[]? Samples { get; init; }

    public IReadOnlyList<Mark>? Marks { get; init; }

    /// <summary>The time of each unbroken stretch; for an epoch, from its cue or else from its start.</summary>
    public IReadOnlyList<Anchor>? Anchors { get; init; }

    public IReadOnlyList<ItemView>? Items { get; init; }

    public PowerDensity? Spectrum { get; init; }
}

/// <param name="At">Counted as the cursor is.</param>
/// <param name="Text">Null for a break in the signal.</param>
internal sealed record Mark(long At, string? Text);

/// <summary>The time of a sample, which is counted as the cursor is.</summary>
internal sealed record Anchor(long At, double Time);

/// <summary>An epoch, a feature vector or a decision.</summary>
/// <param name="Start">The time of its cue, or else of its first sample.</param>
internal sealed record ItemView(double Start, double Time, string? Truth, string? Label, double[] Values);
