namespace SignalFlow.Dsp;

/// <summary>What can be wrong with a channel.</summary>
internal enum ChannelFault
{
    None,
    Missing,
    Flat,
    Railed,

    /// <summary>Hum that drowns the signal, or is far stronger than on the other channels.</summary>
    Mains,

    /// <summary>Hum that is larger than the signal, which a filter still recovers.</summary>
    Hum,
    Noisy,

    /// <summary>Far larger than EEG in microvolts, which may also be a wrong unit.</summary>
    Loud,

    /// <summary>One noise on several channels, which the quieter ones do not have.</summary>
    CommonNoise,
    Bridged,
    Duplicate,
}

/// <summary>What the judge must know of a channel.</summary>
/// <param name="Group">From 0. Channels are compared only within a group: those of one kind and unit.</param>
/// <param name="IsMicrovolts">Otherwise only the rules that hold at any scale are used.</param>
internal readonly record struct Electrode(int Group, bool IsMicrovolts);

/// <summary>The state of one channel over some time.</summary>
internal readonly record struct ChannelVerdict(ChannelFault Fault)
{
    /// <summary>The RMS from 4 to 40 Hz.</summary>
    public double Level { get; init; }

    /// <summary>The RMS at 50 or 60 Hz, whichever is larger.</summary>
    public double Hum { get; init; }

    /// <summary>The channel that a bridged one is the same as.</summary>
    public int Twin { get; init; }

    /// <summary>The share of the time for which it had a fault other than hum or its size, from 0 to 1.</summary>
    public double BadShare { get; init; }

    /// <summary>Whether a decoder may use it. The first of some bridged channels stands for them all.</summary>
    public bool IsUsable { get; init; }

    /// <summary><c>good</c>, or the reason in one word.</summary>
    public string Word =>
        Fault switch
        {
            ChannelFault.None => "good",
            ChannelFault.Missing => "missing",
            ChannelFault.Flat => "flat",
            ChannelFault.Railed => "railed",
            ChannelFault.Mains or ChannelFault.Hum => "mains",
            ChannelFault.Noisy or ChannelFault.Loud or ChannelFault.CommonNoise => "noisy",
            ChannelFault.Bridged => "bridged",
            _ => "duplicate",
        };

    /// <summary>The cause and the cure, in sentences that follow the name of the channel.</summary>
    /// <param name="names">Of all channels.</param>
    public string Explain(IReadOnlyList<string> names) =>
        Fault switch
        {
            ChannelFault.None => "",
            ChannelFault.Missing => "Values are missing. Check the connection to the amplifier.",
            ChannelFault.Flat => "There is no signal. Check that the electrode is plugged in and is not the reference.",
            ChannelFault.Railed => "It sticks at the end of the amplifier's range. Check the electrode's contact.",
            ChannelFault.Mains => "Mains hum drowns the signal. Check the electrode's contact and the ground.",
            ChannelFault.Hum => "Mains hum is larger than the signal. A notch or a low-pass filter removes it.",
            ChannelFault.Noisy => "It is far noisier than the others. Check the electrode's contact and cable.",
            ChannelFault.Loud =>
                "It is far larger than EEG. Check the reference, the ground and the source's \"unit\".",
            ChannelFault.CommonNoise =>
                "They carry one noise that the other channels lack, as open inputs do. Check that they touch the skin.",
            ChannelFault.Bridged => $"It is nearly the same signal as {names[Twin]}. Look for gel between the two.",
            _ => $"It is the same signal as {names[Twin]}. Check the wiring and the amplifier's list of channels.",
        };
}
