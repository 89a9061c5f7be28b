using System.Globalization;

namespace SignalFlow;

/// <summary>Orders class names: numbers by value, so that 8 comes before 10, and then text.</summary>
internal sealed class LabelOrder : IComparer<string>
{
    public static LabelOrder Instance { get; } = new();

    public static double? Number(string? label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The number in a name such as "10" or "10Hz".</summary>
    public static double? Frequency(string name) =>
        Number(name.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? name[..^2] : name);

    public int Compare(string? x, string? y) =>
        (Number(x) ?? double.PositiveInfinity).CompareTo(Number(y) ?? double.PositiveInfinity) is var order and not 0
            ? order
            : string.CompareOrdinal(x, y);
}
