namespace SignalFlow.Formats;

/// <summary>Applies _channels.tsv and _electrodes.tsv to a recording's channels.</summary>
internal static class BidsChannels
{
    public static void Describe(Recording recording, BidsTable table)
    {
        var channels = recording.Channels;
        var name = table.RequiredColumn("name");
        var isUnnamed = channels.Index().All(each => each.Item.Name == $"Ch{each.Index + 1}");
        if (isUnnamed && table.Rows.Count == channels.Count)
        {
            for (var c = 0; c < channels.Count; c++)
                channels[c] = channels[c] with
                {
                    Name = table.Rows[c][name] == "" ? $"Ch{c + 1}" : table.Rows[c][name],
                };
        }
        List<string> unknown = [];
        List<string> bad = [];
        List<string> doubted = [];
        foreach (var row in table.Rows)
        {
            var c = IndexOf(channels, row[name]);
            if (c < 0)
            {
                unknown.Add(row[name]);
                continue;
            }
            var kind = KindOf(row[table.Column("type")]);
            // Converters call whatever they do not know EEG, so the name still counts.
            if (kind == ChannelKind.Eeg && channels[c].Kind != ChannelKind.Eeg)
                doubted.Add(row[name]);
            else if (kind is not null)
                channels[c] = channels[c] with { Kind = kind.Value };
            // The recording's own unit is the one that its numbers are in.
            if (channels[c].Unit == "" && channels[c].Kind != ChannelKind.Trigger)
                channels[c] = channels[c] with { Unit = ChannelTypes.Unit(row[table.Column("units")]) };
            if (channels[c].Kind == ChannelKind.Eeg && row[table.Column("status")] is "bad" or "Bad" or "BAD")
                bad.Add(row[name]);
        }
        Warn(unknown, "lists channels that the recording lacks");
        Warn(doubted, "gives the type EEG to channels that the recording shows to be something else, as they stay");
        Warn(bad, "marks channels as bad, which are read like the others unless the graph leaves them out");

        void Warn(List<string> names, string text)
        {
            if (names.Count > 0)
                recording.Warnings.Add($"{table.Name} {text}: {Phrase.List(names, 12)}.");
        }
    }

    /// <param name="system">The coordinate system that _coordsystem.json names, if any.</param>
    public static void Place(Recording recording, BidsTable table, string? system)
    {
        var name = table.RequiredColumn("name");
        var x = table.Column("x");
        var y = table.Column("y");
        var z = table.Column("z");
        var noseIsX =
            system is "CTF" or "EEGLAB" or "EEGLAB-HJ" or "4DBti" or "KitYokogawa"
            || (system is null or "Other" && Forwards(x) > Math.Abs(Forwards(y)));
        foreach (var row in table.Rows)
        {
            var c = IndexOf(recording.Channels, row[name]);
            var position = noseIsX
                ? Positions.Cartesian(-row.Number(y), row.Number(x), row.Number(z))
                : Positions.Cartesian(row.Number(x), row.Number(y), row.Number(z));
            if (c >= 0 && position is not null)
                recording.Channels[c] = recording.Channels[c] with { Position = position };
        }

        // How far the frontal electrodes lie from the parietal and occipital ones, along an axis.
        double Forwards(int axis) => Mean(axis, "Ff") - Mean(axis, "PpOo");

        double Mean(int axis, string initials) =>
            table
                .Rows.Where(row => row[name] is [var initial, ..] && initials.Contains(initial))
                .Select(row => row.Number(axis))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
                .Average();
    }

    private static int IndexOf(List<ChannelInfo> channels, string name)
    {
        var exact = channels.FindIndex(channel => channel.Name == name);
        return exact >= 0 || name == "" ? exact : ChannelNames.Find(channels, name).DefaultIfEmpty(-1).First();
    }

    private static ChannelKind? KindOf(string type) =>
        type.ToUpperInvariant() switch
        {
            "" => null,
            "EEG" or "ECOG" or "SEEG" or "DBS" => ChannelKind.Eeg,
            "EOG" or "HEOG" or "VEOG" => ChannelKind.Eog,
            "EMG" => ChannelKind.Emg,
            "ECG" or "EKG" => ChannelKind.Ecg,
            "TRIG" or "STIM" => ChannelKind.Trigger,
            "SYSCLOCK" => ChannelKind.Time,
            _ => ChannelKind.Other,
        };
}
