using System.Globalization;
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
    private readonly double[] lows;
    private readonly double[] highs;
    private readonly bool[] hasFractions;

    public EdfWriter(string path, SignalInfo info, WarningLog warnings, bool isBdf)
        : base(path, info, warnings)
    {
        size = isBdf ? 3 : 2;
        lows = [.. info.Channels.Select(_ => double.PositiveInfinity)];
        highs = [.. info.Channels.Select(_ => double.NegativeInfinity)];
        hasFractions = new bool[lows.Length];
    }

    private int DigitalMax => (1 << (8 * size - 1)) - 1;

    protected override void Observe(ReadOnlySpan<double> samples)
    {
        for (; !samples.IsEmpty; samples = samples[lows.Length..])
        {
            for (var c = 0; c < lows.Length; c++)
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
                (lows[c], highs[c]) = (double.MinNative(lows[c], value), double.MaxNative(highs[c], value));
                hasFractions[c] |= value != Math.Floor(value);
            }
        }
    }

    protected override void Finish(Stream stream, Marker[] markers)
    {
        if (lows.Length > MaxSignals)
            throw Refuse($"the format holds at most {MaxSignals} channels. Write XDF instead.");
        var (perRecord, duration) = ChooseRecord();
        var rate = EdfReader.RateOf(perRecord, Parse(duration));
        if (Math.Abs(rate / Info.Rate - 1) > 1e-9)
            Warnings.Add(
                $"The header cannot hold a rate of {Phrase.Number(Info.Rate)} Hz exactly, "
                    + $"and says {Phrase.Number(rate)} Hz."
            );
        var records = (SampleCount + perRecord - 1) / perRecord;
        if (SampleCount % perRecord != 0)
        {
            markers = [.. markers, new Marker(SampleCount, Boundary.Padding)];
            Warnings.Add(
                $"The last record was filled up with {Phrase.Count(records * perRecord - SampleCount, "sample")}, "
                    + $"annotated \"{Boundary.Padding}\"."
            );
        }
        var lists = markers
            .GroupBy(marker => marker.Sample / perRecord)
            .ToDictionary(
                group => group.Key,
                group =>
                    Encoding.UTF8.GetBytes(
                        string.Concat(group.Select(marker => Annotation(marker.Sample / rate, marker.Text)))
                    )
            );
        var longestTime = Phrase.Number(Math.Ceiling(records * Parse(duration))).Length + 14;
        var annotationSamples =
            (longestTime + lists.Values.Select(list => list.Length).DefaultIfEmpty().Max()) / size + 1;
        var scales = Enumerable.Range(0, lows.Length).Select(ChooseScale).ToArray();
        stream.Write(Header(scales, records, duration, perRecord, annotationSamples));

        var record = new byte[(lows.Length * perRecord + annotationSamples) * size];
        ReadOnlySpan<double> values = default;
        for (var r = 0L; r < records; r++)
        {
            for (var t = 0; t < perRecord; t++)
            {
                if (r * perRecord + t < SampleCount)
                    values = NextSample(out _);
                for (var c = 0; c < values.Length; c++)
                {
                    var digital = scales[c].Digital(values[c]);
                    for (var b = 0; b < size; b++)
                        record[(c * perRecord + t) * size + b] = (byte)(digital >> (8 * b));
                }
            }
            var annotations = record.AsSpan(lows.Length * perRecord * size);
            annotations.Clear();
            var length = Encoding.UTF8.GetBytes(Annotation(r * Parse(duration), ""), annotations);
            lists.GetValueOrDefault(r).CopyTo(annotations[length..]);
            stream.Write(record);
        }
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Annotation(double onset, string text) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"+{onset:0.#########}\u0014{string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c))}\u0014\0"
        );

    /// <summary>The nearest number that fits the header's eight characters, rounded one way.</summary>
    private static string Fit(double value, Func<double, double> round)
    {
        for (var decimals = 6; decimals >= 0; decimals--)
        {
            var unit = Math.Pow(10, decimals);
            var text = (round(value * unit) / unit + 0.0).ToString("0.######", CultureInfo.InvariantCulture);
            if (text.Length <= 8)
                return text;
        }
        var exponent = (int)Math.Log10(Math.Abs(value)) - 1;
        return string.Create(CultureInfo.InvariantCulture, $"{round(value / Math.Pow(10, exponent))}e{exponent}");
    }

    // Best is a record of about a second whose duration the header holds exactly, and which divides the recording, so
    // that nothing is padded.
    private (int Samples, string Duration) ChooseRecord()
    {
        var longest = (int)Math.Clamp(Math.Min(10 * Info.Rate, (1 << 20) / lows.Length), 1, 100_000);
        return Enumerable
            .Range(1, longest)
            .Select(samples => (Samples: samples, Duration: Fit(samples / Info.Rate, Math.Round)))
            .MinBy(choice =>
                (
                    Math.Max(1e-13, Math.Abs(Parse(choice.Duration) * Info.Rate / choice.Samples - 1)),
                    SampleCount / choice.Samples > ManyRecords,
                    SampleCount % choice.Samples != 0,
                    Math.Abs(Math.Log(choice.Samples / Info.Rate))
                )
            );
    }

    private Scale ChooseScale(int c)
    {
        var (low, high) = lows[c] <= highs[c] ? (Math.Max(lows[c], -1e90), Math.Min(highs[c], 1e90)) : (0, 0);
        var unit = Info.Channels[c].Unit;
        // Whole numbers, such as trigger codes, stay exact. Readers do not scale a BDF status channel at all.
        var isStatus = size == 3 && Info.Channels[c].Name.Equals("Status", StringComparison.OrdinalIgnoreCase);
        if (isStatus)
            (low, high) = (Math.Floor(low), Math.Ceiling(high));
        if ((isStatus || !hasFractions[c]) && high - low < 2.0 * DigitalMax + 1 && low > -1e7 && high < 1e8 - 1)
        {
            high = Math.Max(high, low + 1);
            var first = low >= -DigitalMax - 1 && high <= DigitalMax ? (int)low : -DigitalMax - 1;
            return new Scale(unit, 1, Fit(low, Math.Floor), Fit(high, Math.Ceiling), first, first + (int)(high - low));
        }
        // Eight characters leave an EEG in volts with one or two digits.
        var factor = 1.0;
        if (Math.Max(-low, high) < 1e-3 && Units.MicrovoltsPer(unit) is > 1 and var microvolts)
            (unit, factor) = (Units.Microvolts, microvolts);
        var (min, max) = (Fit(low * factor, Math.Floor), Fit(high * factor, Math.Ceiling));
        if (Parse(min) >= Parse(max))
            max = Fit(Parse(min) + Math.Max(1, Math.Abs(Parse(min))), Math.Ceiling);
        var scale = new Scale(unit, factor, min, max, -DigitalMax - 1, DigitalMax);
        var step = (Parse(max) - Parse(min)) / (2.0 * DigitalMax + 1);
        if (
            (high > low && step > (high - low) * factor / 1000)
            || (Info.Channels[c].Kind == ChannelKind.Eeg && step * Units.MicrovoltsPer(unit) > 1)
        )
        {
            Warnings.Add(
                $"The range of some channels leaves coarse steps in {8 * size} bits. "
                    + $"{(size == 2 ? "BDF or XDF" : "XDF")} keeps more.",
                "channel"
            );
        }
        return scale;
    }

    private byte[] Header(Scale[] scales, long records, string duration, int perRecord, int annotationSamples)
    {
        var format = size == 3 ? "BDF" : "EDF";
        var count = scales.Length + 1;
        var text = new StringBuilder();
        void Add(int width, params IEnumerable<object> fields)
        {
            foreach (var field in fields)
            {
                var value = Convert.ToString(field, CultureInfo.InvariantCulture)!.Replace('µ', 'u');
                var plain = string.Concat(value.Take(width).Select(c => c is >= ' ' and <= '~' ? c : '_'));
                if (plain != value)
                    Warnings.Add(
                        $"\"{value}\" was written as \"{plain}\": "
                            + $"this field of the header holds {width} ASCII characters."
                    );
                text.Append(plain.PadRight(width));
            }
        }

        Add(8, size == 3 ? " BIOSEMI" : "0");
        Add(80, "X X X X", RecordingField);
        Add(8, "01.01.85", "00.00.00", 256 * (count + 1));
        Add(44, format + "+C");
        Add(8, records, duration);
        Add(4, count);
        Add(16, [.. Info.Channels.Select(c => c.Name), format + " Annotations"]);
        Add(
            80,
            [.. Info.Channels.Select(c => c.Kind == ChannelKind.Eeg ? "" : c.Kind.ToString().ToUpperInvariant()), ""]
        );
        Add(8, [.. scales.Select(s => s.Unit), "", .. scales.Select(s => s.Min), -1, .. scales.Select(s => s.Max), 1]);
        Add(8, [.. scales.Select(s => s.DigitalMin), -DigitalMax - 1, .. scales.Select(s => s.DigitalMax), DigitalMax]);
        text.Append(' ', 80 * count);
        Add(8, [.. scales.Select(_ => perRecord), annotationSamples]);
        text.Append(' ', 32 * count);
        var bytes = Encoding.ASCII.GetBytes(text.ToString());
        if (size == 3)
            bytes[0] = 0xFF;
        return bytes;
    }

    private sealed record Scale(string Unit, double Factor, string Min, string Max, int DigitalMin, int DigitalMax)
    {
        private readonly double low = Parse(Min);
        private readonly double steps = (DigitalMax - DigitalMin) / (Parse(Max) - Parse(Min));

        public int Digital(double value) =>
            (int)
                Math.Clamp(
                    Math.Round(((double.IsFinite(value) ? value * Factor : 0) - low) * steps) + DigitalMin,
                    DigitalMin,
                    DigitalMax
                );
    }
}
