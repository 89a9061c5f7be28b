using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SignalFlow.Formats;

/// <summary>The length of a record, with its seconds as the header holds them.</summary>
internal readonly record struct EdfRecordLength(int Samples, string Duration)
{
    public double Seconds => EdfNumber.Parse(Duration);

    /// <summary>The rate that readers will find.</summary>
    public double Rate => EdfReader.RateOf(Samples, Seconds);

    /// <summary>Every length up to these seconds that is practical, and at least that of one sample.</summary>
    public static IEnumerable<EdfRecordLength> UpTo(double seconds, SignalInfo info) =>
        Enumerable
            .Range(1, (int)Math.Clamp(Math.Min(seconds * info.Rate, (1 << 20) / info.Size), 1, 100_000))
            .Select(samples => new EdfRecordLength(samples, EdfNumber.Fit(samples / info.Rate, Math.Round)));

    /// <summary>How far it is from the true rate, as a share. All that are exact give the same.</summary>
    public double Error(double rate) => Math.Max(1e-13, Math.Abs(Seconds * rate / Samples - 1));
}

/// <summary>The bytes of the header and the records of one EDF+ or BDF+ file.</summary>
/// <param name="size">The bytes of a value.</param>
internal sealed class EdfLayout(
    SignalInfo info,
    int size,
    EdfScale[] scales,
    EdfRecordLength length,
    int annotationSamples
)
{
    public const int RecordCountOffset = 236;

    private readonly byte[] record = new byte[(scales.Length * length.Samples + annotationSamples) * size];
    private readonly double seconds = length.Seconds;

    public ReadOnlySpan<byte> Record => record;

    public static string Annotation(Marker marker, double rate)
    {
        var invariant = CultureInfo.InvariantCulture;
        var duration = marker.Duration > 0 ? string.Create(invariant, $"\u0015{marker.Duration:0.#########}") : "";
        var text = string.Concat(marker.Text.Select(c => char.IsControl(c) ? ' ' : c));
        return string.Create(invariant, $"+{marker.Sample / rate:0.#########}{duration}\u0014{text}\u0014\0");
    }

    /// <summary>Fills the record from the spool's next samples. After the spool's last one, it repeats that.</summary>
    /// <returns>The room that is left for annotations.</returns>
    public Span<byte> Fill(long number, SampleSpool samples)
    {
        var perRecord = length.Samples;
        ReadOnlySpan<double> values = default;
        for (var t = 0; t < perRecord; t++)
        {
            if (number * perRecord + t < samples.Count)
                values = samples.Next(out _);
            for (var c = 0; c < values.Length; c++)
            {
                var digital = scales[c].Digital(values[c]);
                for (var b = 0; b < size; b++)
                    record[(c * perRecord + t) * size + b] = (byte)(digital >> (8 * b));
            }
        }
        var annotations = record.AsSpan(scales.Length * perRecord * size);
        annotations.Clear();
        Utf8.TryWrite(
            annotations,
            CultureInfo.InvariantCulture,
            $"+{number * seconds:0.#########}\u0014\u0014\0",
            out var used
        );
        return annotations[used..];
    }

    public byte[] Header(long records, WarningLog warnings)
    {
        var format = size == 3 ? "BDF" : "EDF";
        var most = EdfScale.Most(size);
        var count = scales.Length + 1;
        var text = new StringBuilder();
        void Add(int width, params IEnumerable<object> fields)
        {
            foreach (var field in fields)
            {
                var value = Convert.ToString(field, CultureInfo.InvariantCulture)!.Replace('µ', 'u');
                var plain = string.Concat(value.Take(width).Select(c => c is >= ' ' and <= '~' ? c : '_'));
                if (plain != value)
                    warnings.Add(
                        $"\"{value}\" was written as \"{plain}\": "
                            + $"this field of the header holds {width} ASCII characters."
                    );
                text.Append(plain.PadRight(width));
            }
        }

        Add(8, size == 3 ? " BIOSEMI" : "0");
        Add(80, "X X X X", EdfWriter.RecordingField);
        Add(8, "01.01.85", "00.00.00", 256 * (count + 1));
        Add(44, format + "+C");
        Add(8, records, length.Duration);
        Add(4, count);
        Add(16, [.. info.Channels.Select(c => c.Name), format + " Annotations"]);
        Add(
            80,
            [.. info.Channels.Select(c => c.Kind == ChannelKind.Eeg ? "" : c.Kind.ToString().ToUpperInvariant()), ""]
        );
        Add(8, [.. scales.Select(s => s.Unit), "", .. scales.Select(s => s.Min), -1, .. scales.Select(s => s.Max), 1]);
        Add(8, [.. scales.Select(s => s.DigitalMin), -most - 1, .. scales.Select(s => s.DigitalMax), most]);
        text.Append(' ', 80 * count);
        Add(8, [.. scales.Select(_ => length.Samples), annotationSamples]);
        text.Append(' ', 32 * count);
        var bytes = Encoding.ASCII.GetBytes(text.ToString());
        if (size == 3)
            bytes[0] = 0xFF;
        return bytes;
    }
}
