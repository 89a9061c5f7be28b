using System.Globalization;
using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>Opens a BrainVision header, with its binary or text samples and its markers.</summary>
internal static class BrainVisionReader
{
    private const string Common = "Common Infos";
    private const string Binary = "Binary Infos";

    public static void Open(Recording recording)
    {
        var file = recording.File;
        var header = new IniFile(file.Path);
        double Required(string key) =>
            Number(header[Common, key], double.NaN) is > 0 and var value
                ? value
                : throw file.Error(
                    $"has no usable {key} under [{Common}]. Check that it is a BrainVision header, and export it again."
                );

        var gains = new double[recording.CheckChannelCount(Required("NumberOfChannels"))];
        recording.Rate = RateOf(Required("SamplingInterval"));
        if (header[Common, "DataType"].ToUpperInvariant() is not ("" or "TIMEDOMAIN"))
            throw file.Error("holds spectra or complex numbers, not samples. Export the data in the time domain.");
        for (var c = 0; c < gains.Length; c++)
        {
            var parts = IniFile.Parts(header["Channel Infos", $"Ch{c + 1}"], 4);
            var place = Array.ConvertAll(IniFile.Parts(header["Coordinates", $"Ch{c + 1}"], 3), part =>
                Number(part, double.NaN)
            );
            gains[c] =
                parts[2] == "" ? 1
                : Number(parts[2], 0) is not 0 and var gain ? gain
                : throw file.Damaged($"the resolution of channel {c + 1} is no number");
            if (parts[3] != "" && !parts[3].Any(char.IsLetter) && Numbers.TryParse(parts[3], out _))
                throw file.Error($"has a decimal comma in the resolution of channel {c + 1}. Write it with a point.");
            var channel = ChannelTypes.Describe(c, parts[0], parts[3] == "" ? Units.Microvolts : parts[3]);
            // Electrodes are always in a unit of voltage here, so any other unit means a sensor.
            var kind =
                channel.Kind == ChannelKind.Eeg && !channel.Unit.EndsWith('V') ? ChannelKind.Other : channel.Kind;
            recording.Channels.Add(
                channel with
                {
                    Kind = kind,
                    Position = Positions.Spherical(place[0], place[1], place[2]),
                }
            );
        }

        var data = RawSamples.Find(recording, header[Common, "DataFile"], ".eeg");
        var byChannel = Is(header[Common, "DataOrientation"], "VECTORIZED");
        var claimed = Number(header[Common, "DataPoints"], 0) is >= 1 and var points ? (long)points : -1;
        if (Is(header[Common, "DataFormat"], "ASCII"))
        {
            OpenText(recording, header, data, gains, byChannel);
            if (recording.SampleCount < claimed)
                CutShort.Warn(recording, recording.SampleCount, claimed, "sample");
        }
        else
        {
            RawSamples.Open(
                recording,
                data,
                TypeOf(header[Binary, "BinaryFormat"], file),
                gains,
                claimed,
                byChannel,
                (long)Math.Max(0, Number(header[Binary, "DataOffset"], 0)),
                Is(header[Binary, "UseBigEndianOrder"], "YES"),
                mayBeCut: true
            );
        }

        var markerName = header[Common, "MarkerFile"];
        if (RawSamples.Locate(recording, markerName, ".vmrk") is { } markers)
            ReadMarkers(recording, markers);
        else if (markerName != "")
            recording.Warnings.Add($"The marker file {markerName} is not beside the header, so there are no markers.");
        // Recorders seldom write the count of samples, and then only the markers show what is missing.
        if (claimed < 0 && recording.Markers.Exists(marker => marker.Sample > recording.SampleCount))
            recording.Warnings.Add($"{Path.GetFileName(data.Path)} seems cut short: the markers go on after its end.");
    }

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static double Number(string text, double otherwise) =>
        Numbers.TryParse(text, out var value) ? value : otherwise;

    // The interval of a rate such as 300 Hz is written rounded.
    private static double RateOf(double microseconds)
    {
        var rate = 1e6 / microseconds;
        return Math.Abs(Math.Round(rate) / rate - 1) < 1e-6 ? Math.Round(rate) : rate;
    }

    private static NumberType TypeOf(string format, InputFile file) =>
        format.ToUpperInvariant() switch
        {
            "INT_16" or "" => NumberType.Int16,
            "UINT_16" => NumberType.UInt16,
            "INT_32" => NumberType.Int32,
            "IEEE_FLOAT_32" => NumberType.Float32,
            "IEEE_FLOAT_64" => NumberType.Float64,
            _ => throw file.Error(
                $"has the BinaryFormat {format}, which is not read. Export it as INT_16, INT_32 or IEEE_FLOAT_32."
            ),
        };

    private static void OpenText(Recording recording, IniFile header, InputFile data, double[] gains, bool byChannel)
    {
        int Skipped(string key) => (int)Math.Clamp(Number(header["ASCII Infos", key], 0), 0, 1 << 20);
        var (numbers, _) = TextMatrix.Read(data, ' ', Skipped("SkipLines") + 1, Skipped("SkipColumns"), null, row =>
        {
            recording.Warnings.Add($"{Path.GetFileName(data.Path)} is cut short in its last line.");
            return byChannel && row == gains.Length - 1;
        });
        if (numbers.Shape[byChannel ? 1 : 0] != gains.Length)
        {
            throw recording.File.Error(
                $"counts {Phrase.Count(gains.Length, "channel")}, "
                    + $"but {data.Path} has {numbers.Shape[byChannel ? 1 : 0]}. "
                    + "Export it again."
            );
        }
        var values = MemoryMarshal.Cast<byte, double>(MemoryMarshal.AsMemory(numbers.Bytes).Span);
        for (var i = 0; i < values.Length; i++)
            values[i] *= gains[byChannel ? i / numbers.Shape[0] : i % gains.Length];
        _ = new BareArray(recording, [numbers], byChannel ? [Axis.Time, Axis.Channel] : [Axis.Channel, Axis.Time]);
    }

    // Analyzer describes a bad interval by what found it, so there the type has to stay.
    private static string TextOf(string type, string description)
    {
        if (description == "")
            return type;
        return Is(type, "Bad Interval") ? $"{type}/{description}" : description;
    }

    private static void ReadMarkers(Recording recording, string path)
    {
        recording.SideFiles.Add(path);
        var (segmentStart, segmentDate) = (0.0, default(DateTime?));
        foreach (var entry in new IniFile(path).Values("Marker Infos"))
        {
            var parts = IniFile.Parts(entry, 6);
            var sample = Math.Max(0, Number(parts[2], double.NaN) - 1);
            recording.Mark(sample, sample + Number(parts[3], 0), TextOf(parts[0], parts[1]));
            if (!Is(parts[0], "New Segment") || double.IsNaN(sample))
                continue;
            DateTime? date = DateTime.TryParseExact(
                parts[5],
                "yyyyMMddHHmmssffffff",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var stated
            )
                ? stated
                : null;
            recording.Gaps[(long)sample] =
                (date - segmentDate)?.TotalSeconds - (sample - segmentStart) / recording.Rate ?? 0;
            (segmentStart, segmentDate) = (sample, date);
        }
    }
}
