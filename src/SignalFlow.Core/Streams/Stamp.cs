namespace SignalFlow;

/// <summary>Where an epoch came from. Its features and its decision keep the same stamp.</summary>
public readonly record struct Stamp
{
    /// <summary>The time of the epoch's first sample, in seconds.</summary>
    public double Start { get; init; }

    /// <summary>The time of its last sample: the earliest at which a decision about it can be made.</summary>
    public double Time { get; init; }

    /// <summary>The time of the marker that it was cut at, or null for a window without one.</summary>
    public double? Cue { get; init; }

    /// <summary>The true class, where a marker gave one.</summary>
    public string? Truth { get; init; }

    /// <summary>The trial within the recording, from 0. For windows without markers, the segment.</summary>
    public int Trial { get; init; }

    /// <summary>The place within the trial, from 0.</summary>
    public int Index { get; init; }

    /// <summary>The name of the recording or stream.</summary>
    public string? Recording { get; init; }
}
