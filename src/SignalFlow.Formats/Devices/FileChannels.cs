namespace SignalFlow.Formats;

/// <summary>Corrects the channels of an opened file by their maker's layout and by their behaviour.</summary>
internal static class FileChannels
{
    /// <summary>Gives the channels whose behaviour is not that of EEG, each with what it does.</summary>
    public static Dictionary<int, string> Judge(Recording recording)
    {
        var channels = recording.Channels;
        var oddities = recording.Oddities;
        if (oddities is null)
        {
            NamedLayouts.Apply(channels);
            var behaviour = new ChannelBehaviour(channels);
            if (behaviour.Watched.Length == 0)
                return [];
            var reader = new WatchedReader(recording, behaviour);
            recording.Reader = reader;
            oddities = reader.Oddities;
        }
        // A recorded stream keeps the channels that it had live, where there were no samples to judge by.
        if (recording.StreamId is not null)
            return oddities;
        foreach (var c in oddities.Keys.Where(c => channels[c].Kind == ChannelKind.Eeg))
            channels[c] = channels[c].Recast(ChannelKind.Other);
        return oddities;
    }

    /// <summary>Names the odd channels, but for those whose meaning the settings have given since.</summary>
    public static void Warn(Recording recording, Dictionary<int, string> oddities)
    {
        foreach (var (c, oddity) in oddities)
        {
            var (name, kind) = (recording.Channels[c].Name, recording.Channels[c].Kind);
            if (kind == ChannelKind.Trigger || ChannelTypes.FromName(name) != ChannelKind.Eeg)
                continue;
            if (kind != ChannelKind.Eeg)
                recording.Warnings.Add(ChannelBehaviour.LeftOut(name, oddity));
            else if (!ChannelTypes.SaysEeg(name))
                recording.Warnings.Add(ChannelBehaviour.LeftIn(name, oddity));
        }
    }
}
