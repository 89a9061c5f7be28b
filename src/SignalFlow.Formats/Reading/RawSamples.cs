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
    public static void Open(
        Recording recording,
        InputFile file,
        NumberType type,
        double[] gains,
        long claimed,
        bool byChannel,
        long start = 0,
        bool isBigEndian = false
    )
    {
        var (size, bytes) = (type.Size(), file.Length - start);
        var sampleBytes = (long)size * gains.Length;
        if (byChannel && (claimed < 0 ? bytes % sampleBytes != 0 : claimed > bytes / sampleBytes))
            throw recording.File.Error(
                $"claims more than {file.Path} holds, and its channels cannot be told apart. Copy or export it again."
            );
        var count = recording.Fit(claimed, bytes, sampleBytes, "sample");
        var perRecord = byChannel ? count : 1;
        List<StoredChannel> channels =
        [
            .. gains.Select((gain, c) => new StoredChannel(type, c * size * perRecord, perRecord, gain)),
        ];
        recording.Reader = new RecordReader(
            recording,
            file,
            channels,
            start,
            sampleBytes * perRecord,
            count / perRecord
        )
        {
            IsBigEndian = isBigEndian,
        };
    }
}
