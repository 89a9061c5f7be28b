namespace SignalFlow.Formats;

/// <summary>
/// Opens a FIF file, compressed or not, with the files that continue it: epochs, or raw samples with their annotations
/// and the events in a -eve.fif beside them.
/// </summary>
internal sealed class FifReader(Recording recording) : ISampleReader
{
    private const int MaxParts = 1000;
    private const int SliceBytes = 1 << 18;

    private readonly List<double> gains = [];
    private readonly List<double> calibrations = [];
    private readonly List<(FifTag Tag, long First, long Number, int Count)> buffers = [];
    private readonly List<(double Start, double End, string Text)> events = [];
    private byte[] bytes = [];
    private int current;

    // FIF numbers samples from the start of the acquisition, skipped ones included.
    private long number;

    // Epochs are stored without the range that raw samples are scaled by.
    private FifEpochs Epochs => field ??= new(recording, calibrations);

    public void Open()
    {
        var seen = new HashSet<string> { Path.GetFileName(recording.File.Path) };
        for (var next = ReadPart(recording.File, isFirst: true); next is not null; )
        {
            var path = InputFile.Beside(
                recording.File.Path,
                next,
                $"{Path.GetFileNameWithoutExtension(recording.File.Path)}-{seen.Count}.fif",
                $"{Path.GetFileName(next)}.gz"
            );
            if (path is null || !seen.Add(Path.GetFileName(path)) || seen.Count > MaxParts)
            {
                recording.Warnings.Add(
                    $"The recording goes on in {Path.GetFileName(next)}, which is not beside it. "
                        + "Only the part before was read."
                );
                break;
            }
            next = ReadPart(recording.OpenSideFile(path), isFirst: false);
        }
        if (Epochs.Count > 0)
        {
            recording.Reader =
                buffers.Count == 0 ? Epochs : throw recording.File.Damaged("it mixes raw data and epochs");
            return;
        }
        if (buffers.Count == 0 && recording.Warnings.Any())
            throw recording.File.Damaged("it ends too soon");
        if (buffers.Count == 0)
            throw recording.File.Error(
                "holds no raw samples or epochs. Open the recording; events and averages are not read by themselves."
            );

        if (FifNames.EventFile(recording.File.Path) is { } eventFile)
            ReadEventFile(recording.OpenSideFile(eventFile));
        else
            recording.UsesTrigger = true;
        foreach (var (start, end, text) in events.Distinct())
        {
            if (recording.BadSpan(PlaceOf(start), PlaceOf(end), text) is { } span)
                recording.Markers.Add(span);
            else
                recording.Mark(SampleAt(Math.Round(start)), text);
        }
        recording.Reader = this;
    }

    public void Read(long first, Span<double> samples)
    {
        var width = gains.Count;
        while (!samples.IsEmpty)
        {
            var (tag, start, _, length) = buffers[current];
            var size = tag.Type.Size();
            var count = (int)
                Math.Min(Math.Min(samples.Length / width, start + length - first), SliceBytes / size / width);
            if (bytes.Length == 0)
                bytes = new byte[SliceBytes];
            var slice = bytes.AsSpan(0, count * width * size);
            tag.File.Read(tag.Start + (first - start) * width * size, slice);
            Numbers.Swap(slice, size);
            for (var c = 0; c < width; c++)
                Numbers.Decode(tag.Type, slice[(c * size)..], width * size, samples[c..], width, count, gains[c]);
            samples = samples[(count * width)..];
            if ((first += count) == start + length)
                current++;
        }
    }

    /// <summary>Gives the name of the file that continues this one, if any.</summary>
    private string? ReadPart(InputFile file, bool isFirst)
    {
        var (skippedBuffers, renamed, role) = (0L, 0, 0.0);
        string? next = null;
        NumberArray? onsets = null;
        NumberArray? ends = null;
        string[] texts = [];
        foreach (var tag in FifTag.Walk(file.Unpack(), recording.Warnings))
        {
            switch (tag.Block is FifBlock.Continuous or FifBlock.ShieldedRaw ? FifBlock.Raw : tag.Block, tag.Kind)
            {
                case (FifBlock.Info, FifKind.Rate) when isFirst:
                    recording.Rate = tag.Values()[0];
                    break;
                case (FifBlock.Info, FifKind.Channel) when isFirst && recording.SampleCount == 0:
                    AddChannel(file.Read(tag.Start, 96));
                    break;
                case (FifBlock.ChannelDetails, FifKind.FullChannelName) when isFirst:
                    recording.Channels[renamed] = recording.Channels[renamed] with { Name = tag.Text() };
                    renamed++;
                    break;
                case (FifBlock.Raw, FifKind.FirstSample) when buffers.Count == 0:
                    number = (long)tag.Values()[0];
                    break;
                case (FifBlock.Raw, FifKind.SkipBuffers):
                    skippedBuffers += (long)Math.Max(0, tag.Values()[0]);
                    break;
                case (FifBlock.Raw, FifKind.SkipSamples):
                    number += (long)Math.Max(0, tag.Values()[0]);
                    break;
                case (FifBlock.Raw, FifKind.Buffer):
                    AddBuffer(tag, skippedBuffers);
                    skippedBuffers = 0;
                    break;
                case (FifBlock.Annotations, FifKind.Onsets):
                    onsets = tag.Values();
                    break;
                case (FifBlock.Annotations, FifKind.Ends):
                    ends = tag.Values();
                    break;
                case (FifBlock.Annotations, FifKind.Comment) when isFirst:
                    texts = tag.Text().Split(':');
                    break;
                case (FifBlock.Reference, FifKind.ReferenceRole):
                    role = tag.Values()[0];
                    break;
                case (FifBlock.Reference, FifKind.ReferenceName) when role == 2:
                    next = tag.Text();
                    break;
                case (FifBlock.MneEvents or FifBlock.Epochs or FifBlock.OldEpochs, _):
                    Epochs.Take(tag);
                    break;
            }
        }
        for (var a = 0; a < Math.Min(texts.Length, onsets?.Count ?? 0); a++)
        {
            var start = onsets![a] * recording.Rate;
            var end = a < ends?.Count ? ends[a] * recording.Rate : start;
            events.Add((start, end, texts[a].Replace("{COLON}", ":", StringComparison.Ordinal)));
        }
        return next;
    }

    private void AddChannel(byte[] record)
    {
        Numbers.Swap(record.AsSpan(0, 80), 4);
        var name = Decoding.Field(record.AsSpan(80));
        var kind = record.At<int>(8) switch
        {
            2 or 802 or 803 or 902 => ChannelKind.Eeg,
            3 => ChannelKind.Trigger,
            202 => ChannelKind.Eog,
            302 => ChannelKind.Emg,
            402 => ChannelKind.Ecg,
            _ => ChannelKind.Other,
        };
        var unit =
            kind == ChannelKind.Trigger
                ? ""
                : record.At<int>(72) switch
                {
                    107 => "V",
                    112 => "T",
                    201 => "T/m",
                    _ => "",
                };
        gains.Add((double)record.At<float>(12) * record.At<float>(16));
        calibrations.Add(record.At<float>(16));
        recording.CheckChannelCount(gains.Count);
        var channel = ChannelTypes.Describe(recording.Channels.Count, name, unit);
        recording.Channels.Add(
            channel with
            {
                // MNE calls whatever it imports EEG, so the name still counts.
                Kind = kind == ChannelKind.Eeg ? channel.Kind : kind,
                Position =
                    kind == ChannelKind.Eeg
                        ? Positions.Cartesian(record.At<float>(24), record.At<float>(28), record.At<float>(32))
                        : null,
            }
        );
    }

    private void AddBuffer(FifTag tag, long skippedBefore)
    {
        var (count, rest) = Math.DivRem(tag.Size, tag.Type.Size() * recording.CheckChannelCount(gains.Count));
        if (rest != 0)
            throw tag.File.Damaged("a buffer of samples does not fit its channels");
        if (count == 0)
            return;
        number += skippedBefore * count;
        if (buffers is [.., var last] && number - last.Number - last.Count is > 0 and var skipped)
            recording.Gaps[recording.SampleCount] = skipped / recording.Rate;
        buffers.Add((tag, recording.SampleCount, number, count));
        recording.SampleCount += count;
        number += count;
    }

    private void ReadEventFile(InputFile file)
    {
        foreach (var tag in FifTag.Walk(file.Unpack(), recording.Warnings))
        {
            if (
                (tag.Block, tag.Kind)
                is not ((FifBlock.MneEvents, FifKind.MneEventList) or (FifBlock.Events, FifKind.EventList))
            )
                continue;
            // Each event is a sample, the trigger's value before it, and the value after.
            var list = tag.Values();
            for (var e = 0; e + 2 < list.Count; e += 3)
            {
                if (list[e + 2] != 0)
                    events.Add((list[e], list[e], Numbers.Label(list[e + 2])));
            }
        }
    }

    // NaN in a skip or outside.
    private double SampleAt(double at)
    {
        var (_, first, start, count) = buffers[BufferAt(at)];
        return at >= start && at < start + count ? first + at - start : double.NaN;
    }

    // A number in a skip is at the sample after it.
    private double PlaceOf(double at)
    {
        var (_, first, start, count) = buffers[BufferAt(at)];
        return first + Math.Min(at - start, count);
    }

    private int BufferAt(double at)
    {
        var (low, high) = (0, buffers.Count - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (buffers[middle].Number <= at)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }
}
