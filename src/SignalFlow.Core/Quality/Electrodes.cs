using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>Describes the channels of a signal to the judge of their quality.</summary>
internal static class Electrodes
{
    /// <summary>A button or a motion sensor is none: it may rest, and then jump.</summary>
    public static bool IsElectrode(this ChannelInfo channel) =>
        channel.Kind is ChannelKind.Eeg or ChannelKind.Eog or ChannelKind.Emg or ChannelKind.Ecg;

    public static ChannelJudge NewJudge(this SignalInfo signal)
    {
        var groups = new Dictionary<string, int>();
        var electrodes = new Electrode[signal.Size];
        for (var c = 0; c < electrodes.Length; c++)
        {
            var channel = signal.Channels[c];
            var group = $"{(int)channel.Kind} {channel.Unit}";
            groups.TryAdd(group, groups.Count);
            electrodes[c] = new Electrode(groups[group], channel is { Kind: ChannelKind.Eeg, Unit: Units.Microvolts });
        }
        return new ChannelJudge(signal.Rate, electrodes);
    }
}
