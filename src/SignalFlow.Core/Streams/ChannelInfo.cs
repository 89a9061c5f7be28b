namespace SignalFlow;

/// <summary>What a channel measures. Graphs get EEG channels only, unless their source asks for others.</summary>
public enum ChannelKind
{
    /// <summary>Brain activity, and the default.</summary>
    Eeg,

    /// <summary>Eye movements and blinks.</summary>
    Eog,

    /// <summary>Muscle activity.</summary>
    Emg,

    /// <summary>The heart.</summary>
    Ecg,

    /// <summary>Event codes.</summary>
    Trigger,

    /// <summary>A clock that is stored as a channel.</summary>
    Time,

    /// <summary>Anything else, such as an accelerometer.</summary>
    Other,
}

/// <summary>
/// A place on the head, from its centre: X towards the right ear, Y towards the nose, Z up. Any unit of length.
/// </summary>
public readonly record struct Position(double X, double Y, double Z);

/// <summary>Describes one channel of a signal.</summary>
/// <param name="Name">Such as <c>Oz</c>. Settings choose channels by it.</param>
public sealed record ChannelInfo(string Name)
{
    /// <summary>Such as <c>uV</c>, or <c>0.1 uV</c> for raw counts; empty where the source does not say.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Microvolts per <see cref="Unit"/>, or null where that is no known voltage.</summary>
    public double? MicrovoltsPerUnit() => Units.MicrovoltsPer(Unit);

    /// <summary>What it measures; EEG unless set.</summary>
    public ChannelKind Kind { get; init; }

    /// <summary>Where its electrode is; null where the source does not say.</summary>
    public Position? Position { get; init; }

    /// <summary>The band of a filter bank that it belongs to.</summary>
    public FilterBand? Band { get; init; }

    /// <summary>
    /// True where it is estimated from the other channels, so that its own electrode does not matter.
    /// </summary>
    public bool IsInterpolated { get; init; }

    /// <summary>
    /// What it was called before its maker's layout or its behaviour told better. Stored graphs and models may know it
    /// by that name.
    /// </summary>
    internal string? FormerName { get; init; }
}

/// <summary>One band of a filter bank.</summary>
/// <param name="Name">Such as <c>6-80 Hz</c>.</param>
/// <param name="Weight">How much the band counts where a decoder adds up the bands' scores.</param>
public sealed record FilterBand(string Name, double Weight);
