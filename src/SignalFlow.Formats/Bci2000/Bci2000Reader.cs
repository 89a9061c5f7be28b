using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>Opens a BCI2000 .dat file. Its states follow the signal as channels, and one gives markers.</summary>
internal sealed partial class Bci2000Reader : ISampleReader
{
    private const int SliceBytes = 1 << 18;

    private static readonly string[] CueStates = ["StimulusCode", "TargetCode"];

    private readonly Recording recording;
    private readonly Bci2000Header header;
    private readonly int signalBytes;
    private readonly int sampleBytes;
    private readonly double[] gains;
    private readonly double[] offsets;
    private readonly byte[] slice;
    private long sliceStart;
    private long sliceEnd;

    private Bci2000Reader(Recording recording)
    {
        this.recording = recording;
        header = new Bci2000Header(recording.File);
        signalBytes = recording.CheckChannelCount(header.ChannelCount) * header.Type.Size();
        sampleBytes = signalBytes + header.StateBytes;
        recording.CheckChannelCount(header.ChannelCount + header.States.Count);
        slice = new byte[SliceBytes / sampleBytes * sampleBytes];
        gains = new double[header.ChannelCount];
        offsets = new double[header.ChannelCount];
    }

    /// <summary>Whether the file starts as BCI2000's do or, as a damaged one still would be, is named so.</summary>
    public static bool MayRead(string path) =>
        RunName().IsMatch(path) || Bci2000Header.IsSignature(StrayFiles.Peek(path, each => each.File.Start(16)));

    public static void Open(Recording recording, ReadOptions options)
    {
        var reader = new Bci2000Reader(recording);
        var bytes = recording.File.Length - reader.header.Length;
        recording.Rate = reader.header.Rate;
        recording.SampleCount = recording.Fit(-1, bytes, reader.sampleBytes, "sample");
        recording.Reader = reader;
        recording.UsesTrigger = false;
        reader.AddChannels();
        if (options.Trigger is null)
            reader.AddMarkers(options.Labels);
    }

    public void Read(long first, Span<double> samples)
    {
        var width = gains.Length + header.States.Count;
        while (!samples.IsEmpty)
        {
            var stored = From(first);
            var count = Math.Min(samples.Length / width, stored.Length / sampleBytes);
            for (var c = 0; c < gains.Length; c++)
            {
                var channel = stored[(c * header.Type.Size())..];
                var shift = -offsets[c] * gains[c];
                Numbers.Decode(header.Type, channel, sampleBytes, samples[c..], width, count, gains[c], shift);
            }
            for (var s = 0; s < header.States.Count; s++)
            {
                var state = header.States[s];
                for (var t = 0; t < count; t++)
                    samples[t * width + gains.Length + s] = state.Read(stored[(t * sampleBytes + signalBytes)..]);
            }
            samples = samples[(count * width)..];
            first += count;
        }
    }

    /// <summary>One or more stored samples, from the given one.</summary>
    private ReadOnlySpan<byte> From(long sample)
    {
        if (sample < sliceStart || sample >= sliceEnd)
        {
            sliceStart = sample;
            sliceEnd = Math.Min(recording.SampleCount, sample + slice.Length / sampleBytes);
            var length = (int)(sliceEnd - sample) * sampleBytes;
            recording.File.Read(header.Length + sample * sampleBytes, slice.AsSpan(0, length));
        }
        return slice.AsSpan((int)(sample - sliceStart) * sampleBytes, (int)(sliceEnd - sample) * sampleBytes);
    }

    private void AddChannels()
    {
        var names = header.List("ChannelNames");
        var statedGains = header.List("SourceChGain");
        var statedOffsets = header.List("SourceChOffset");
        for (var c = 0; c < gains.Length; c++)
        {
            var (gain, unit) = Bci2000Header.Quantity(statedGains.ElementAtOrDefault(c) ?? "");
            var offset = Bci2000Header.Quantity(statedOffsets.ElementAtOrDefault(c) ?? "0").Value;
            // A gain without a unit is in microvolts.
            var microvolts = unit is "" or "muV" ? 1 : Units.MicrovoltsPer(unit);
            var isScaled = double.IsFinite(gain + offset) && gain != 0;
            gains[c] = isScaled ? gain * (microvolts ?? 1) : 1;
            offsets[c] = isScaled ? offset : 0;
            unit = microvolts is null ? unit : Units.Microvolts;
            recording.Channels.Add(ChannelTypes.Describe(c, names.ElementAtOrDefault(c) ?? "", isScaled ? unit : ""));
            if (!isScaled)
                recording.Warnings.Add(
                    "Where SourceChGain or SourceChOffset is unusable, values are unscaled.",
                    "channel"
                );
        }
        foreach (var state in header.States)
        {
            var kind = CueStates.Contains(state.Name) ? ChannelKind.Trigger : ChannelKind.Other;
            recording.Channels.Add(new ChannelInfo(state.Name) { Kind = kind });
        }
    }

    private void AddMarkers(IReadOnlyList<string>? labels)
    {
        Bci2000State? label = null;
        if (labels is [var name] && Labels.Given(recording.File, labels) is null)
        {
            label = Find(name)
                ?? throw recording.File.Error(
                    $"has no state \"{name}\" for \"labels\". "
                        + Phrase.Suggest(name, header.States.Select(state => state.Name), "It has")
                );
            recording.IsLabelled = true;
        }
        // A task may declare a state that it never sets.
        foreach (var cue in CueStates.Select(Find).Append(label).OfType<Bci2000State>())
        {
            if (recording.Markers.Count == 0)
                MarkChanges(cue, label ?? cue);
        }
    }

    private Bci2000State? Find(string name) =>
        header.States.Find(state => state.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void MarkChanges(Bci2000State cue, Bci2000State label)
    {
        // With no pause between two showings of one stimulus, only this state tells them apart.
        var begin = cue.Name == "StimulusCode" ? Find("StimulusBegin") : null;
        var previous = 0L;
        var wasBeginning = false;
        var hasBegun = false;
        for (var sample = 0L; sample < recording.SampleCount; sample++)
        {
            var vector = From(sample)[signalBytes..];
            var code = cue.Read(vector);
            var isBeginning = begin?.Read(vector) > 0;
            var isNew = code != previous || (hasBegun && isBeginning && !wasBeginning);
            hasBegun = isBeginning || (hasBegun && !isNew);
            wasBeginning = isBeginning;
            if (isNew && code != 0)
                recording.Mark(sample, Numbers.Label(label.Read(vector)));
            previous = code;
        }
    }

    [GeneratedRegex(@"S[0-9]{3}R[0-9]{2,}\.dat$")]
    private static partial Regex RunName();
}
