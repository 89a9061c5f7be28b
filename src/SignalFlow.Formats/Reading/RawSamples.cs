namespace SignalFlow.Formats;

/// <summary>A file of nothing but samples, beside the header that describes it.</summary>
internal static class RawSamples
{
    /// <summary>
    /// Finds a side file by the name that the header gives or, if the files were renamed together, by the header's own.
    /// </summary>
    public static string? Locate(Recording recording, string name, string extension)
    {
        var header = recording.File.Path;
        var stem = Path.GetFileNameWithoutExtension(header);
        var stated = InputFile.Beside(header, name);
        var twin = InputFile.Beside(
            header,
            Path.HasExtension(name) ? stem + Path.GetExtension(name) : "",
            stem + extension
        );
        // After copying and renaming, the stated file may still be there and belong to the original.
        if (twin is not null && twin != stated && name.Length > 0)
        {
            recording.Warnings.Add(
                stated is null
                    ? $"The header names {name}, which is missing, so {Path.GetFileName(twin)} was read."
                    : $"The header names {name}, which was read. "
                        + $"If {Path.GetFileName(twin)} was meant, correct the header."
            );
        }
        return stated ?? twin;
    }

    public static InputFile Find(Recording recording, string name, string extension) =>
        recording.OpenSideFile(
            Locate(recording, name, extension)
                ?? throw recording.File.Error(
                    $"keeps its samples in \"{name}\", which is not beside it. Put that file in the same folder."
                )
        );

    /// <param name="claimed">The samples that the header counts, or -1.</param>
    /// <param name="byChannel">True if all samples of a channel lie together.</param>
    /// <param name="mayBeCut">True to open whatever a file that ends early holds.</param>
    public static void Open(
        Recording recording,
        InputFile file,
        NumberType type,
        double[] gains,
        long claimed,
        bool byChannel,
        long start = 0,
        bool isBigEndian = false,
        bool mayBeCut = false
    )
    {
        var (size, bytes) = (type.Size(), file.Length - start);
        var sampleBytes = (long)size * gains.Length;
        var isCutByChannel = byChannel && (claimed < 0 ? bytes % sampleBytes != 0 : claimed > bytes / sampleBytes);
        if (isCutByChannel && !(mayBeCut && claimed > 0 && bytes / size >= claimed))
            throw recording.File.Error(
                $"claims more than {file.Path} holds, and its channels cannot be told apart. Copy or export it again."
            );
        long count;
        if (isCutByChannel)
            count = FitChannels(recording, claimed, bytes / size);
        else if (mayBeCut)
            count = recording.FitCut(claimed, bytes, sampleBytes, "sample");
        else
            count = recording.Fit(claimed, bytes, sampleBytes, "sample");
        var perRecord = byChannel ? count : 1;
        var channelBytes = size * (isCutByChannel ? claimed : perRecord);
        List<StoredChannel> channels =
        [
            .. gains
                .Take(recording.Channels.Count)
                .Select((gain, c) => new StoredChannel(type, c * channelBytes, perRecord, gain)),
        ];
        var recordBytes = channels[^1].Start + size * perRecord;
        recording.Reader = new RecordReader(recording, file, channels, start, recordBytes, count / perRecord)
        {
            IsBigEndian = isBigEndian,
        };
    }

    // With one channel after another, a cut takes the end of the last channel, and then whole channels.
    private static long FitChannels(Recording recording, long claimed, long values)
    {
        var channels = recording.Channels;
        var whole = (int)(values / claimed);
        var rest = values % claimed;
        if (whole == channels.Count - 1 && rest > 0)
        {
            CutShort.Warn(recording, rest, claimed, "sample");
            return rest;
        }
        var lost = Phrase.List(channels.Skip(whole).Select(channel => channel.Name), 8);
        recording.Warnings.Add($"The file is cut short, and lacks its last channels: {lost}.");
        channels.RemoveRange(whole, channels.Count - whole);
        return claimed;
    }
}
