using static SignalFlow.Formats.EdfNumber;

namespace SignalFlow.Formats;

/// <summary>The finite values that a channel has had. With none, the low is above the high.</summary>
internal record struct ValueRange(double Low, double High, bool HasFractions)
{
    public static ValueRange Empty => new(double.PositiveInfinity, double.NegativeInfinity, false);

    public void Add(double value)
    {
        Low = double.MinNative(Low, value);
        High = double.MaxNative(High, value);
        HasFractions |= value != Math.Floor(value);
    }

    public readonly bool Holds(ValueRange other) =>
        Low <= other.Low && High >= other.High && (HasFractions || !other.HasFractions);
}

/// <summary>How a channel's values become the whole numbers of an EDF or BDF file.</summary>
internal sealed record EdfScale(string Unit, double Factor, string Min, string Max, int DigitalMin, int DigitalMax)
{
    private const int UnitLength = 8;

    private readonly double low = Parse(Min);
    private readonly double steps = (DigitalMax - DigitalMin) / (Parse(Max) - Parse(Min));

    /// <param name="size">The bytes of a value.</param>
    public static int Most(int size) => (1 << (8 * size - 1)) - 1;

    public static EdfScale Choose(ChannelInfo channel, ValueRange range, int size, WarningLog warnings)
    {
        var most = Most(size);
        var (low, high) = range.Low <= range.High ? (Math.Max(range.Low, -1e90), Math.Min(range.High, 1e90)) : (0, 0);
        var unit = channel.Unit;
        var factor = 1.0;
        // The header has eight characters for a unit, and other programs know none such as "0.1 uV".
        if ((unit.Length > UnitLength || unit.Contains(' ')) && Units.MicrovoltsPer(unit) is { } perUnit)
        {
            unit = Units.Microvolts;
            factor = perUnit;
        }
        // Whole numbers, such as trigger codes, stay exact. Readers do not scale a BDF status channel at all.
        var isStatus = size == 3 && channel.Name.Equals("Status", StringComparison.OrdinalIgnoreCase);
        if (isStatus)
            (low, high) = (Math.Floor(low), Math.Ceiling(high));
        var isWhole = factor == 1 && (isStatus || !range.HasFractions);
        if (isWhole && high - low < 2.0 * most + 1 && low > -1e7 && high < 1e8 - 1)
        {
            high = Math.Max(high, low + 1);
            var first = low >= -most - 1 && high <= most ? (int)low : -most - 1;
            return new EdfScale(
                unit,
                1,
                Fit(low, Math.Floor),
                Fit(high, Math.Ceiling),
                first,
                first + (int)(high - low)
            );
        }
        // Eight characters leave an EEG in volts with one or two digits.
        if (Math.Max(-low, high) < 1e-3 && Units.MicrovoltsPer(unit) is { } microvolts and > 1)
        {
            unit = Units.Microvolts;
            factor = microvolts;
        }
        var min = Fit(Math.Min(low * factor, high * factor), Math.Floor);
        var max = Fit(Math.Max(low * factor, high * factor), Math.Ceiling);
        if (Parse(min) >= Parse(max))
            max = Fit(Parse(min) + Math.Max(1, Math.Abs(Parse(min))), Math.Ceiling);
        var scale = new EdfScale(unit, factor, min, max, -most - 1, most);
        var step = (Parse(max) - Parse(min)) / (2.0 * most + 1);
        if (
            (high > low && step > (high - low) * Math.Abs(factor) / 1000)
            || (channel.Kind == ChannelKind.Eeg && step * Units.MicrovoltsPer(unit) > 1)
        )
        {
            warnings.Add(
                $"The range of some channels leaves coarse steps in {8 * size} bits. "
                    + $"{(size == 2 ? "BDF or XDF" : "XDF")} keeps more.",
                "channel"
            );
        }
        return scale;
    }

    public int Digital(double value) =>
        (int)
            Math.Clamp(
                Math.Round(((double.IsFinite(value) ? value * Factor : 0) - low) * steps) + DigitalMin,
                DigitalMin,
                DigitalMax
            );
}
