namespace SignalFlow.Formats;

/// <summary>Writes a signal as a table.</summary>
internal sealed class CsvWriter(string path, SignalInfo info, WarningLog warnings, char separator)
    : SpooledWriter(path, info, warnings)
{
    protected override PartialRecording StartPartial() =>
        new PartialCsv(new GrowingFile(FilePath, Warnings), Info, separator);

    protected override void Finish(Stream stream, SampleSpool samples, Marker[] markers)
    {
        var rows = new CsvSignalRows(Info, separator);
        foreach (var marker in markers)
            rows.Add(marker);
        rows.WriteHeader(stream);
        for (var sample = 0L; sample < samples.Count; sample++)
            rows.Write(stream, samples, sample);
    }
}
