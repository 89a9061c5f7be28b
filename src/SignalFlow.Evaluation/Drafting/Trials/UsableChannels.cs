using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>The channels that a draft may choose from.</summary>
internal static class UsableChannels
{
    public static List<ChannelInfo> Of(Inspection inspection, Source source)
    {
        var hasEeg = inspection.Channels.Any(channel => channel.Info.Kind == ChannelKind.Eeg);
        var wanted = inspection.Electrodes.Where(channel => !hasEeg || IsWanted(channel.Info, source)).ToList();
        // Where every channel is too large, the unit is likelier to be wrong than each electrode.
        var isUnitInDoubt = !inspection.Channels.Any(channel => channel.Verdict.IsUsable);
        return Thinned([
            .. wanted
                .Where(each => each.Verdict.IsUsable || (isUnitInDoubt && each.Verdict.Fault == ChannelFault.Noisy))
                .Select(channel => channel.Info)
                .Where(info => inspection.Recordings.All(each => each.Signal.Names.Contains(info.Name))),
        ]);
    }

    // Eyes and muscles often follow a cue better than the brain, so they count only if they were asked for.
    private static bool IsWanted(ChannelInfo channel, Source source) =>
        channel.Kind is not (ChannelKind.Eog or ChannelKind.Emg or ChannelKind.Ecg)
        || (source.Keep ?? []).Any(name => ChannelNames.Find([channel], name) is not []);

    // Of a larger cap, the back of the head and an even spread of the rest.
    private static List<ChannelInfo> Thinned(List<ChannelInfo> channels)
    {
        if (channels.Count <= ChannelSet.Most)
            return channels;
        List<ChannelInfo> visual = [.. channels.Where(each => FromOz(each) < 60).OrderBy(FromOz).Take(9)];
        List<ChannelInfo> rest = [.. channels.Except(visual)];
        var room = ChannelSet.Most - visual.Count;
        var spread = Enumerable.Range(0, room).Select(i => rest[i * rest.Count / room]);
        return [.. channels.Intersect(visual.Concat(spread))];

        static double FromOz(ChannelInfo channel) => ChannelSet.Angle(channel, "Oz");
    }
}
