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
        var groups = signal.Channels.Select(channel => (channel.Kind, channel.Unit)).Distinct().ToList();
        return new ChannelJudge(
            signal.Rate,
            signal.Channels.Select(channel => new Electrode(
                groups.IndexOf((channel.Kind, channel.Unit)),
                channel is { Kind: ChannelKind.Eeg, Unit: Units.Microvolts }
            ))
        );
    }
}
