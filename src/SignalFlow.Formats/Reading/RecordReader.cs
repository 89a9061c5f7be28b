using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SignalFlow.Formats;

/// <summary>Where a channel lies in each record, and how its stored numbers become physical values.</summary>
internal sealed record StoredChannel(NumberType Type, long Start, long Count, double Gain = 1, double Offset = -0.0)
{
    /// <summary>Holds codes: its values are whole numbers, and are never interpolated.</summary>
    public bool IsCode { get; init; }

    /// <summary>The bits of a code that count.</summary>
    public long Mask { get; init; } = -1;

    /// <summary>The same channel, with its digital range mapped onto its physical range.</summary>
    public StoredChannel Scaled(
        Recording recording,
        ChannelInfo channel,
        double physicalMin,
        double physicalMax,
        double digitalMin,
        double digitalMax
    )
    {
        var gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
        if (double.IsFinite(gain) && gain != 0)
            return this with
            {
                Gain = gain,
                Offset = physicalMin - digitalMin * gain,
                IsCode = channel.Kind == ChannelKind.Trigger,
            };
        recording.Warnings.Add(
            $"Channel \"{channel.Name}\" has a minimum equal to its maximum, "
                + "so its values are the stored numbers, unscaled."
        );
        return this;
    }
}

/// <summary>
/// Reads equal records in which each channel's samples lie together: EDF, GDF, and raw files in either order.
/// </summary>
internal sealed class RecordReader : ISampleReader
{
    private const int BufferBytes = 1 << 18;
    private const int LargeRecord = 1 << 22;
    private const int MaxMixedRecord = 1 << 27;

    private readonly InputFile file;
    private readonly StoredChannel[] channels;
    private readonly long start;
    private readonly long recordBytes;
    private readonly long records;
    private readonly long perRecord;
    private readonly bool isMixed;
    private readonly bool isSliced;
    private readonly int vectorChannels;
    private readonly int[] offsets;
    private readonly double[] gains;
    private readonly double[] shifts;
    private byte[]? buffer;
    private long loadedFrom;
    private long loadedTo;

    /// <summary>
    /// Also sets the recording's length. A channel with fewer samples than the others is interpolated.
    /// </summary>
    public RecordReader(
        Recording recording,
        InputFile file,
        List<StoredChannel> stored,
        long start,
        long recordBytes,
        long records
    )
    {
        recording.CheckChannelCount(stored.Count);
        (this.file, channels, this.start, this.recordBytes, this.records) = (
            file,
            [.. stored],
            start,
            recordBytes,
            records
        );
        (offsets, gains, shifts) = (new int[channels.Length], new double[channels.Length], new double[channels.Length]);
        for (var c = 0; c < channels.Length; c++)
        {
            (offsets[c], gains[c], shifts[c]) = ((int)channels[c].Start, channels[c].Gain, channels[c].Offset);
            perRecord = Math.Max(perRecord, channels[c].Count);
        }
        recording.SampleCount = records * perRecord;
        var slower = recording.Channels.Where((_, c) => channels[c].Count < perRecord).Select(c => c.Name).ToList();
        isMixed = slower.Count > 0;
        isSliced = recordBytes > LargeRecord && !isMixed;
        if (isMixed && recordBytes > MaxMixedRecord)
            throw file.Error(
                $"has mixed rates in records of more than {MaxMixedRecord >> 20} MB, which is the limit. "
                    + "Export it with shorter records."
            );
        if (isMixed)
            recording.Warnings.Add(
                $"Channels with a lower rate were interpolated to the highest rate: {Phrase.List(slower, 8)}."
            );
        if (Avx2.IsSupported && channels[0].Type is NumberType.Int16 or NumberType.Int24)
            vectorChannels = stored.TakeWhile(c => c.Type == channels[0].Type && c.Count == perRecord).Count() & ~7;
    }

    public bool IsBigEndian { get; init; }

    public long SamplesPerRecord => perRecord;

    public void Read(long first, Span<double> samples)
    {
        while (!samples.IsEmpty)
        {
            if (first >= loadedTo)
                Load(first);
            var (record, index) = isSliced ? (0, first - loadedFrom) : Math.DivRem(first - loadedFrom, perRecord);
            var count = (int)
                Math.Min(
                    samples.Length / channels.Length,
                    isSliced || perRecord == 1 ? loadedTo - first : perRecord - index
                );
            var continues = first - index + perRecord < records * perRecord;
            Decode(buffer.AsSpan((int)(record * recordBytes)), (int)index, samples, count, continues);
            samples = samples[(count * channels.Length)..];
            first += count;
        }
    }

    private void Load(long first)
    {
        var (record, index) = Math.DivRem(first, perRecord);
        loadedFrom = first;
        if (isSliced)
        {
            var most = Math.Max(16, LargeRecord / 8 / channels.Length);
            var length = (int)Math.Min(most, perRecord - index);
            buffer ??= new byte[(most + 8) * 8 * channels.Length];
            for (var c = 0; c < channels.Length; c++)
            {
                var size = channels[c].Type.Size();
                offsets[c] = c * (most + 8) * 8;
                Fill(
                    start + record * recordBytes + channels[c].Start + index * size,
                    buffer.AsSpan(offsets[c], length * size)
                );
            }
            loadedTo = first + length;
            return;
        }
        // Interpolation looks one record ahead, and a vector load reads a few bytes past its number.
        var batch = Math.Max(1, BufferBytes / recordBytes);
        var ahead = isMixed ? 1 : 0;
        buffer ??= new byte[(batch + ahead) * recordBytes + sizeof(int)];
        Fill(
            start + record * recordBytes,
            buffer.AsSpan(0, (int)(Math.Min(batch + ahead, records - record) * recordBytes))
        );
        loadedTo = Math.Min(record + batch, records) * perRecord;
    }

    private void Fill(long position, Span<byte> bytes)
    {
        file.Read(position, bytes);
        if (IsBigEndian)
            Numbers.Swap(bytes, channels[0].Type.Size());
    }

    private void Decode(ReadOnlySpan<byte> record, int index, Span<double> samples, int count, bool continues)
    {
        var width = channels.Length;
        if (vectorChannels > 0)
            DecodeVectors(record, index, samples, count);
        for (var c = 0; c < width; c++)
        {
            var channel = channels[c];
            if (channel.Count < perRecord)
            {
                Interpolate(channel, record[offsets[c]..], index, samples[c..], count, continues);
            }
            else if (c >= vectorChannels)
            {
                var size = channel.Type.Size();
                var step = perRecord == 1 ? (int)recordBytes : size;
                Numbers.Decode(
                    channel.Type,
                    record[(offsets[c] + index * size)..],
                    step,
                    samples[c..],
                    width,
                    count,
                    gains[c],
                    shifts[c]
                );
            }
            for (var t = 0; channel.IsCode && t < count; t++)
                samples[t * width + c] = (long)Math.Round(samples[t * width + c]) & channel.Mask;
        }
    }

    // Gathers one sample of eight channels at a time, which turns the record's order into ours with whole-vector
    // stores.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void DecodeVectors(ReadOnlySpan<byte> record, int index, Span<double> samples, int count)
    {
        var size = channels[0].Type.Size();
        nint step = perRecord == 1 ? (int)recordBytes : size,
            width = channels.Length;
        var unused = 32 - 8 * size;
        fixed (byte* source = record[(index * size)..])
        fixed (
            double* target = samples,
                gain = gains,
                shift = shifts
        )
        fixed (int* offset = offsets)
        {
            for (nint t = 0; t < count; t++)
            {
                var row = target + t * width;
                for (nint c = 0; c < vectorChannels; c += 8)
                {
                    var stored =
                        Avx2.GatherVector256((int*)(source + t * step), Vector256.Load(offset + c), 1)
                        << unused
                        >> unused;
                    (
                        Avx.ConvertToVector256Double(stored.GetLower()) * Vector256.Load(gain + c)
                        + Vector256.Load(shift + c)
                    ).Store(row + c);
                    (
                        Avx.ConvertToVector256Double(stored.GetUpper()) * Vector256.Load(gain + c + 4)
                        + Vector256.Load(shift + c + 4)
                    ).Store(row + c + 4);
                }
            }
        }
    }

    private void Interpolate(
        StoredChannel channel,
        ReadOnlySpan<byte> stored,
        int index,
        Span<double> samples,
        int count,
        bool continues
    )
    {
        var size = channel.Type.Size();
        var (current, value, slope) = (-1L, 0.0, 0.0);
        for (var t = 0; t < count; t++)
        {
            var (at, rest) = Math.DivRem((index + t) * channel.Count, perRecord);
            if (at != current)
            {
                var next =
                    channel.IsCode ? at * size
                    : at + 1 < channel.Count ? (at + 1) * size
                    : continues ? recordBytes
                    : at * size;
                (current, value) = (at, Numbers.Read(channel.Type, stored[(int)(at * size)..]));
                slope = (Numbers.Read(channel.Type, stored[(int)next..]) - value) / perRecord;
            }
            samples[t * channels.Length] = (value + slope * rest) * channel.Gain + channel.Offset;
        }
    }
}
