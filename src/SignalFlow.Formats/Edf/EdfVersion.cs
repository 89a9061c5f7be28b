namespace SignalFlow.Formats;

/// <summary>Tells EDF from BDF, also where a recorder wrote something of its own in the version field.</summary>
internal static class EdfVersion
{
    /// <summary>Whether the size that a header gives for itself fits its count of signals.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> header) =>
        header.Length >= 256
        && Numbers.TryParse(Decoding.Field(header[184..192]), out var size)
        && Numbers.TryParse(Decoding.Field(header[252..256]), out var signals)
        && signals >= 1
        && size == 256 * (signals + 1);

    public static NumberType SampleType(Recording recording, byte[] header, SignalTable table)
    {
        if (header[0] == 0xFF)
            return NumberType.Int24;
        var signals = Enumerable.Range(0, table.Count);
        var values = Number(Decoding.Field(header.AsSpan(236, 8))) * signals.Sum(s => Number(table.Text(s, 216, 8)));
        var bytesPerValue = (recording.File.Length - 256.0 * (table.Count + 1)) / values;
        var seemsBdf =
            header.AsSpan(0, 8).IndexOf("BIOSEMI"u8) >= 0
            || Decoding.Field(header.AsSpan(192, 5)) is "24BIT" or "BDF+C" or "BDF+D"
            || signals.Any(s => Number(table.Text(s, 128, 8)) > ushort.MaxValue);
        if (header[0] == '0' && !(seemsBdf && bytesPerValue == 3))
            return NumberType.Int16;
        var isBdf = bytesPerValue == 3 || (seemsBdf && bytesPerValue != 2);
        var format = isBdf ? "BDF, with 24" : "EDF, with 16";
        recording.Warnings.Add($"The version field is off. By the rest of the header, it is {format} bits a sample.");
        return isBdf ? NumberType.Int24 : NumberType.Int16;
    }

    private static double Number(string text) => Numbers.TryParse(text, out var value) ? value : double.NaN;
}
