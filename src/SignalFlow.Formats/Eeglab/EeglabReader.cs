namespace SignalFlow.Formats;

/// <summary>Opens an EEGLAB dataset, continuous or in epochs, with its samples inside it or in a .fdt file.</summary>
internal static class EeglabReader
{
    /// <summary>The dataset: the struct EEG, or the whole file where its fields are saved one by one.</summary>
    public static MatValue? Dataset(MatStruct root) =>
        Array.Find([root, root["EEG"], root["ALLEEG"]], value =>
            value is MatStruct { Count: 1 } fields
            && Array.TrueForAll(["nbchan", "srate", "data"], fields.Fields.Contains)
        );

    public static void Open(Recording recording) =>
        Open(
            recording,
            Dataset(new MatVariables(recording).Root)
                ?? throw recording.File.Error(
                    "holds no EEGLAB dataset. Save it again from EEGLAB, or rename it to .mat and set \"data\"."
                )
        );

    public static void Open(Recording recording, MatValue eeg)
    {
        var width = recording.CheckChannelCount(eeg["nbchan"].Number);
        recording.Rate = eeg["srate"].Number;
        for (var c = 0; c < width; c++)
            recording.Channels.Add(Channel(eeg, c));
        var (length, epochs) = ((long)eeg["pnts"].Number, Math.Max(1, (long)eeg["trials"].Number));
        if (eeg["data"] is MatNumbers data)
        {
            if (new BareArray(recording, [data.Values], [Axis.Channel, Axis.Time, Axis.Trial]).ChannelCount != width)
                throw recording.File.Damaged($"it counts {Phrase.Count(width, "channel")}, but its samples are {data}");
            (length, epochs) = (data.Shape[1], recording.SampleCount / data.Shape[1]);
        }
        else
        {
            OpenSamples(
                recording,
                eeg["data"].Text,
                length >= 1 ? checked(length * epochs) : throw recording.File.Damaged("it has no length")
            );
        }

        var events = eeg["event"];
        for (var e = 0; events is MatStruct && e < events.Count; e++)
        {
            // Latencies count from 1. A boundary lies between two samples, and lasts as long as what was cut out.
            var (sample, text) = (events["latency", e].Number - 1, events["type", e].Text);
            if (text == "boundary" && double.IsFinite(sample))
                recording.Gaps[(long)(sample = Math.Ceiling(sample))] = events["duration", e].Number / recording.Rate;
            recording.Mark(sample, sample + events["duration", e].Number, text);
        }
        if (epochs > 1)
            MarkEpochs(recording, length, Math.Round(-eeg["xmin"].Number * recording.Rate));
    }

    // Like any stored trial, an epoch bears its label at its first sample. That is the event which it was cut around.
    private static void MarkEpochs(Recording recording, long length, double zero)
    {
        var labelled = new HashSet<long>();
        for (var m = 0; m < recording.Markers.Count; m++)
        {
            var (epoch, index) = Math.DivRem(recording.Markers[m].Sample, length);
            // The next epoch is from another time, so a bad span ends with its own.
            var duration = Math.Min(recording.Markers[m].Duration, (length - index) / recording.Rate);
            recording.Markers[m] = recording.Markers[m] with { Duration = duration };
            var isCue = !Bookkeeping.Includes(recording.Markers[m]);
            if (isCue && index >= 0 && Math.Abs(index - zero) <= 1 && labelled.Add(epoch))
                recording.Markers[m] = recording.Markers[m] with { Sample = epoch * length };
        }
        for (var first = 0L; first < recording.SampleCount; first += length)
        {
            recording.Gaps[first] = 0;
            if (!labelled.Contains(first / length))
                recording.Mark(first, "trial");
        }
    }

    private static void OpenSamples(Recording recording, string name, long count)
    {
        var file = RawSamples.Find(recording, name, ".fdt");
        // The .dat files of early versions hold one channel after another.
        RawSamples.Open(
            recording,
            file,
            NumberType.Float32,
            [.. recording.Channels.Select(_ => 1.0)],
            count,
            byChannel: file.Path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
        );
    }

    private static ChannelInfo Channel(MatValue eeg, int c)
    {
        var places = eeg["chanlocs"];
        var (x, y, z) = (places["X", c].Number, places["Y", c].Number, places["Z", c].Number);
        var position = Positions.Cartesian(x, y, z) is null
            ? Positions.Polar(places["theta", c].Number, places["radius", c].Number)
            : eeg["chaninfo"]["nosedir"].Text switch
            {
                "+Y" => new Position(x, y, z),
                "-Y" => new Position(-x, -y, z),
                "-X" => new Position(y, -x, z),
                _ => new Position(-y, x, z),
            };
        return ChannelTypes.Describe(c, places["labels", c].Text, Units.Microvolts, places["type", c].Text) with
        {
            Position = position,
        };
    }
}
