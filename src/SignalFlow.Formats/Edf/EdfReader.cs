namespace SignalFlow.Formats;

/// <summary>Opens EDF, EDF+, BDF and BDF+.</summary>
internal static class EdfReader
{
    public static void Open(Recording recording)
    {
        var file = recording.File;
        var header = file.Read(0, 256);
        double Number(string text, string what) =>
            Numbers.TryParse(text, out var value) ? value : throw file.Damaged($"its {what} is not a number");
        string Fixed(int start, int size) => Decoding.Field(header.AsSpan(start, size));

        recording.HasCodesAsMarkers = Fixed(88, 80) == EdfWriter.RecordingField;
        var count = recording.CheckChannelCount(Number(Fixed(252, 4), "signal count"));
        var table = new SignalTable(file.Read(256, 256L * count));
        var type = EdfVersion.SampleType(recording, header, table);
        var (stored, annotations, recordBytes) = (new List<StoredChannel>(), new List<StoredChannel>(), 0L);
        for (var s = 0; s < count; s++)
        {
            var (label, samples) = (table.Text(s, 0, 16), Number(table.Text(s, 216, 8), "count of samples per record"));
            if (samples is < 0 or > 1e8)
                throw file.Damaged($"signal {s + 1} claims {Phrase.Number(samples)} samples per record");
            var place = new StoredChannel(type, recordBytes, (long)samples);
            recordBytes += place.Count * type.Size();
            if (label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS")
            {
                annotations.Add(place);
            }
            else if (place.Count > 0)
            {
                double Limit(int field) => Number(table.Text(s, field, 8), $"range of signal {s + 1}");
                var channel = ChannelTypes.Describe(
                    stored.Count,
                    label,
                    table.Text(s, 96, 8),
                    StatedType(table.Text(s, 16, 80))
                );
                // BioSemi keeps the triggers in the low 16 bits, and the amplifier's state above them.
                var isStatus = type == NumberType.Int24 && label.Equals("Status", StringComparison.OrdinalIgnoreCase);
                recording.TriggerStartsUnseen |= isStatus;
                if (isStatus && !recording.HasCodesAsMarkers)
                    recording.UsesTrigger = true;
                stored.Add(
                    isStatus
                        ? place with
                        {
                            IsCode = true,
                            Mask = 0xFFFF,
                        }
                        : place.Scaled(recording, channel, Limit(104), Limit(112), Limit(120), Limit(128))
                );
                recording.Channels.Add(channel);
            }
        }
        recording.CheckChannelCount(stored.Count);

        var start = 256L * (count + 1);
        var claimed = Numbers.TryParse(Fixed(236, 8), out var stated) && stated >= 1 ? (long)stated : -1;
        var records = recording.FitCut(claimed, file.Length - start, recordBytes, "record");
        if (claimed < 0)
            recording.Warnings.Add(
                "The header has no record count, as when a recording is not closed. "
                    + $"The file holds {Phrase.Count(records, "record")}."
            );
        else if (file.Length - start - records * recordBytes >= recordBytes)
            recording.Warnings.Add(
                $"The file is longer than the {Phrase.Count(records, "record")} that its header counts. "
                    + "The rest was not read."
            );
        var reader = new RecordReader(recording, file, stored, start, recordBytes, records);
        recording.Reader = reader;
        recording.Rate = RateOf(reader.SamplesPerRecord, Number(Fixed(244, 8), "record duration"));
        if (annotations.Count > 0)
            new EdfAnnotations(recording, reader.SamplesPerRecord, Fixed(192, 5) is "EDF+D" or "BDF+D").Read(
                annotations,
                start,
                recordBytes,
                records
            );
    }

    /// <summary>
    /// The rate without the rounding error of the division, so that 25 samples in 0.1 s are exactly 250 Hz.
    /// </summary>
    public static double RateOf(double samples, double seconds)
    {
        var rate = samples / seconds;
        return Math.Abs(Math.Round(rate, 6) / rate - 1) < 1e-14 ? Math.Round(rate, 6) : rate;
    }

    // The transducer field is free text, so it only counts when it is a single word, as we write it.
    private static string StatedType(string transducer) => transducer.Contains(' ') ? "" : transducer;
}
