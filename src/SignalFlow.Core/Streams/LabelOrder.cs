using System.Globalization;

namespace SignalFlow;

/// <summary>Orders class names: numbers by value, so that 8 comes before 10, and then text.</summary>
public sealed class LabelOrder : IComparer<string>
{
    private LabelOrder() { }

    /// <summary>The comparer.</summary>
    public static LabelOrder Instance { get; } = new();

    /// <summary>The finite number that a text spells, whatever the locale, or null.</summary>
    public static double? Number(string? label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The number in a name such as "10" or "10Hz".</summary>
    public static double? Frequency(string name) =>
        Number(name.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? name[..^2] : name);

    /// <inheritdoc/>
    public int Compare(string? x, string? y)
    {
        var byValue = (Number(x) ?? double.PositiveInfinity).CompareTo(Number(y) ?? double.PositiveInfinity);
        return byValue != 0 ? byValue : string.CompareOrdinal(x, y);
    }
}
