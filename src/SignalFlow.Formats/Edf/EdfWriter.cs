using System.Text;

namespace SignalFlow.Formats;

/// <summary>
/// Writes EDF+ (16 bits) or BDF+ (24 bits), with each channel scaled to the range that it really has.
/// </summary>
internal sealed class EdfWriter : SpooledWriter
{
    public const string RecordingField = "Startdate X X X SignalFlow";

    private const int MaxSignals = 9998;

    // More records than this are slow to read, in any program.
    private const int ManyRecords = 500_000;

    private readonly int size;
    private readonly ValueRange[] ranges;

    public EdfWriter(string path, SignalInfo info, WarningLog warnings, bool isBdf)
        : base(path, info, warnings)
    {
        size = isBdf ? 3 : 2;
        ranges = [.. info.Channels.Select(_ => ValueRange.Empty)];
    }

    protected override bool StoresDurations => true;

    protected override void Observe(ReadOnlySpan<double> samples)
    {
        for (; !samples.IsEmpty; samples = samples[ranges.Length..])
        {
            for (var c = 0; c < ranges.Length; c++)
            {
                var value = samples[c];
                if (!double.IsFinite(value))
                {
                    Warnings.Add(
                        "EDF and BDF cannot hold NaN or infinity, "
                            + "so the value nearest to 0 was written instead. XDF and CSV can.",
                        "value"
                    );
                    continue;
                }
                ranges[c].Add(value);
            }
        }
    }

    protected override PartialRecording StartPartial()
    {
        CheckWidth();
        return new PartialEdf(() => new GrowingFile(FilePath, Warnings), Info, size, ranges);
    }

    protected override void Finish(Stream stream, SampleSpool samples, Marker[] markers)
    {
        CheckWidth();
        var length = ChooseRecord(samples.Count);
        var perRecord = length.Samples;
        var rate = length.Rate;
        if (Math.Abs(rate / Info.Rate - 1) > 1e-9)
            Warnings.Add(
                $"The header cannot hold a rate of {Phrase.Number(Info.Rate)} Hz exactly, "
                    + $"and says {Phrase.Number(rate)} Hz."
            );
        var records = (samples.Count + perRecord - 1) / perRecord;
        if (samples.Count % perRecord != 0)
        {
            markers = [.. markers, new Marker(samples.Count, Boundary.Padding)];
            Warnings.Add(
                $"The last record was filled up with {Phrase.Count(records * perRecord - samples.Count, "sample")}, "
                    + $"annotated \"{Boundary.Padding}\"."
            );
        }
        var lists = markers
            .GroupBy(marker => marker.Sample / perRecord)
            .ToDictionary(
                group => group.Key,
                group =>
                    Encoding.UTF8.GetBytes(string.Concat(group.Select(marker => EdfLayout.Annotation(marker, rate))))
            );
        var longestTime = Phrase.Number(Math.Ceiling(records * length.Seconds)).Length + 14;
        var annotationSamples =
            (longestTime + lists.Values.Select(list => list.Length).DefaultIfEmpty().Max()) / size + 1;
        EdfScale[] scales =
        [
            .. Info.Channels.Select((channel, c) => EdfScale.Choose(channel, ranges[c], size, Warnings)),
        ];
        var layout = new EdfLayout(Info, size, scales, length, annotationSamples);
        stream.Write(layout.Header(records, Warnings));
        for (var r = 0L; r < records; r++)
        {
            lists.GetValueOrDefault(r).CopyTo(layout.Fill(r, samples));
            stream.Write(layout.Record);
        }
    }

    private void CheckWidth()
    {
        if (ranges.Length > MaxSignals)
            throw Refuse($"the format holds at most {MaxSignals} channels. Write XDF instead.");
    }

    // Best is a record of about a second whose duration the header holds exactly, and which divides the recording, so
    // that nothing is padded.
    private EdfRecordLength ChooseRecord(long sampleCount) =>
        EdfRecordLength
            .UpTo(10, Info)
            .MinBy(choice =>
                (
                    choice.Error(Info.Rate),
                    sampleCount / choice.Samples > ManyRecords,
                    sampleCount % choice.Samples != 0,
                    Math.Abs(Math.Log(choice.Samples / Info.Rate))
                )
            );
}
