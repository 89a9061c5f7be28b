using System.Buffers.Binary;

namespace SignalFlow.Formats;

/// <summary>MNE's epochs, as a segment each. One epoch at a time is in memory.</summary>
/// <param name="gains">Of each channel.</param>
internal sealed class FifEpochs(Recording recording, List<double> gains) : ISampleReader
{
    private const int DenseMatrix = 0x4000_0000;
    private const int MaxEpochs = 1_000_000;

    private readonly List<(FifTag Tag, long Start)> epochs = [];
    private readonly Dictionary<string, string> names = [];
    private NumberArray? events;
    private int length;
    private byte[] bytes = [];
    private long loaded = -1;

    public int Count => epochs.Count;

    /// <summary>Takes what a tag says about epochs, if anything.</summary>
    public void Take(FifTag tag)
    {
        switch (tag.Block is FifBlock.OldEpochs ? FifBlock.Epochs : tag.Block, tag.Kind)
        {
            case (FifBlock.MneEvents, FifKind.MneEventList):
                events = tag.Values();
                break;
            case (FifBlock.MneEvents, FifKind.Comment):
                ReadNames(tag.Text());
                break;
            case (FifBlock.Epochs, FifKind.FirstSample):
                WarnOfStart(tag.Values()[0]);
                break;
            case (FifBlock.Epochs, FifKind.Epochs):
                Add(tag with { TypeCode = tag.TypeCode ^ DenseMatrix });
                break;
        }
    }

    public void Read(long first, Span<double> samples)
    {
        var width = gains.Count;
        while (!samples.IsEmpty)
        {
            var (epoch, index) = Math.DivRem(first, length);
            var (tag, start) = epochs[(int)epoch];
            var size = tag.Type.Size();
            if (epoch != loaded)
            {
                Array.Resize(ref bytes, width * length * size);
                tag.File.Read(start, bytes);
                Numbers.Swap(bytes, size);
                loaded = epoch;
            }
            var count = (int)Math.Min(samples.Length / width, length - index);
            for (var c = 0; c < width; c++)
            {
                var channel = bytes.AsSpan((c * length + (int)index) * size);
                Numbers.Decode(tag.Type, channel, size, samples[c..], width, count, gains[c]);
            }
            samples = samples[(count * width)..];
            first += count;
        }
    }

    // As in "left:1;right:2". A name may hold a colon itself.
    private void ReadNames(string text)
    {
        foreach (var entry in text.Split(';'))
        {
            var colon = entry.LastIndexOf(':');
            if (colon > 0)
                names.TryAdd(entry[(colon + 1)..], entry[..colon]);
        }
    }

    private void WarnOfStart(double sample)
    {
        if (sample == 0)
            return;
        var seconds = Phrase.Number(Math.Round(sample / recording.Rate, 4));
        recording.Warnings.Add(
            $"The epochs start at {seconds} s from their events. Each marker is at the first sample of its epoch."
        );
    }

    // The matrix is epoch x channel x time. Its sizes follow it, last first, and then their count.
    private void Add(FifTag tag)
    {
        var end = tag.File.Read(tag.Start + tag.Size - 16, 16);
        int Word(int number) => BinaryPrimitives.ReadInt32BigEndian(end.AsSpan(4 * number));
        var count = Word(2);
        var epochBytes = checked((long)Word(0) * Word(1) * tag.Type.Size());
        var fitsChannels = Word(3) == 3 && Word(1) == gains.Count && Word(0) > 0 && (length == 0 || Word(0) == length);
        if (!fitsChannels || checked(count * epochBytes) != tag.Size - 16 || events?.Count != 3L * count)
            throw tag.File.Damaged("its epochs do not fit its channels and events");
        if (epochs.Count + count > MaxEpochs)
            throw tag.File.Error($"has more than {MaxEpochs} epochs, which is the limit. Save fewer in a file.");
        length = Word(0);
        for (var e = 0; e < count; e++)
        {
            var code = Numbers.Label(events[3 * e + 2]);
            epochs.Add((tag, tag.Start + e * epochBytes));
            recording.Mark(recording.SampleCount, names.GetValueOrDefault(code, code));
            recording.Gaps[recording.SampleCount] = 0;
            recording.SampleCount += length;
        }
    }
}
