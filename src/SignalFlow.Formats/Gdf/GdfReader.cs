namespace SignalFlow.Formats;

/// <summary>Opens GDF 1 and 2.</summary>
internal static class GdfReader
{
    private const int NewSegment = 0x7FFE;
    private const int SparseSample = 0x7FFF;

    public static void Open(Recording recording)
    {
        var file = recording.File;
        var header = file.Read(0, 256);
        if (!Numbers.TryParse(Decoding.Field(header.AsSpan(4, 4)), out var version))
            throw file.Damaged("it has no GDF version");
        var isSecond = version > 1.9;
        var count = recording.CheckChannelCount(isSecond ? header.At<ushort>(252) : header.At<uint>(252));
        var start = isSecond ? 256L * header.At<ushort>(184) : header.At<long>(184);
        if (start < 256L * (count + 1) || start > file.Length)
            throw file.Damaged("its header length does not fit the file");

        var table = new SignalTable(file.Read(256, 256L * count));
        var (stored, recordBytes) = (new List<StoredChannel>(), 0L);
        for (var s = 0; s < count; s++)
        {
            var samples = (long)table.Binary(s, 216, NumberType.UInt32);
            if (samples == 0)
                continue;
            var place = new StoredChannel(TypeOf(table.Binary(s, 220, NumberType.UInt32), file), recordBytes, samples);
            recordBytes += samples * place.Type.Size();
            var unit = isSecond
                ? UnitOf((int)table.Binary(s, 102, NumberType.UInt16)) ?? table.Text(s, 96, 6)
                : table.Text(s, 96, 8);
            var channel = ChannelTypes.Describe(stored.Count, table.Text(s, 0, 16), unit);
            var digital = isSecond ? NumberType.Float64 : NumberType.Int64;
            stored.Add(
                place.Scaled(
                    recording,
                    channel,
                    table.Binary(s, 104, NumberType.Float64),
                    table.Binary(s, 112, NumberType.Float64),
                    table.Binary(s, 120, digital),
                    table.Binary(s, 128, digital)
                )
            );
            recording.Channels.Add(
                isSecond ? channel with { Position = PositionOf(table.Field(s, 224, 12)) } : channel
            );
        }
        recording.CheckChannelCount(stored.Count);

        var claimed = header.At<long>(236);
        var records = recording.Fit(claimed, file.Length - start, recordBytes, "record");
        var reader = new RecordReader(recording, file, stored, start, recordBytes, records);
        recording.Reader = reader;
        recording.Rate =
            version < 2.21
                ? (double)reader.SamplesPerRecord * header.At<uint>(248) / header.At<uint>(244)
                : EdfReader.RateOf(reader.SamplesPerRecord, header.At<double>(244));
        if (records == claimed)
            ReadEvents(recording, start + records * recordBytes, version);
        else
            recording.Warnings.Add("The file was not completed, so its events, which come last, are lost.");
    }

    private static void ReadEvents(Recording recording, long start, double version)
    {
        var file = recording.File;
        if (start == file.Length)
            return;
        var head = file.Read(start, Math.Min(8, file.Length - start));
        var (count, rate) =
            head.Length < 8 ? (0, 0)
            : version < 1.94 ? (head.At<uint>(4), head.At<uint>(0) >> 8)
            : ((long)(head.At<uint>(0) >> 8), (double)head.At<float>(4));
        // All positions come first and the codes after them, so a cut table gives the events whose codes are left.
        var held = Math.Clamp((file.Length - start - 8 - 4 * count) / 2, 0, count);
        if (held < count || head.Length < 8)
            recording.Warnings.Add($"The event table is cut short. {Phrase.Count(held, "event")} could be read.");
        if (held == 0)
            return;
        var (positions, codes) = (file.Read(start + 8, 4 * held), file.Read(start + 8 + 4 * count, 2 * held));
        var scale = rate > 0 && Math.Abs(rate - recording.Rate) >= 1 ? recording.Rate / rate : 1;
        for (var e = 0; e < held; e++)
        {
            var code = codes.At<ushort>(2 * e);
            if (code == SparseSample)
                continue;
            recording.Mark(Math.Max(0, positions.At<uint>(4 * e) - 1.0) * scale, Numbers.Label(code));
            if (code == NewSegment)
                recording.Gaps[recording.Markers[^1].Sample] = 0;
        }
    }

    private static Position? PositionOf(ReadOnlySpan<byte> field)
    {
        Span<double> xyz = stackalloc double[3];
        Numbers.Decode(NumberType.Float32, field, 4, xyz, 1, 3);
        return Positions.Cartesian(xyz[0], xyz[1], xyz[2]);
    }

    // ISO 11073: the unit is in the upper bits, and its decimal prefix in the lowest five.
    private static string? UnitOf(int code) =>
        code switch
        {
            4256 => "V",
            4274 => "mV",
            4275 => "uV",
            4276 => "nV",
            544 => "%",
            2496 => "Hz",
            6048 => "°C",
            _ => null,
        };

    private static NumberType TypeOf(double code, InputFile file) =>
        code switch
        {
            1 => NumberType.Int8,
            2 => NumberType.UInt8,
            3 => NumberType.Int16,
            4 => NumberType.UInt16,
            5 => NumberType.Int32,
            6 => NumberType.UInt32,
            7 => NumberType.Int64,
            8 => NumberType.UInt64,
            16 => NumberType.Float32,
            17 => NumberType.Float64,
            279 => NumberType.Int24,
            535 => NumberType.UInt24,
            _ => throw file.Error(
                $"stores samples as GDF type {Phrase.Number(code)}, which is not read. "
                    + "Export it with integer or floating-point samples."
            ),
        };
}
