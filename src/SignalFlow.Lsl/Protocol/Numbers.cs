using System.Globalization;

namespace SignalFlow.Lsl;

/// <summary>Numbers in protocol text, whatever the culture of the program.</summary>
internal static class Numbers
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static double? Real(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, Invariant, out var value) && double.IsFinite(value) ? value : null;

    public static int? Whole(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.Integer, Invariant, out var value) ? value : null;

    public static string Text(double value) => value.ToString("G16", Invariant);

    /// <summary>
    /// Sixteen significant digits with trailing zeros, or seventeen where the value needs them, so that both ends
    /// deduce the same time stamps from a rate. Never an exponent, which XPath cannot read.
    /// </summary>
    public static string Padded(double value)
    {
        var scientific = value.ToString("E15", Invariant);
        var decimals =
            15 - Whole(scientific.AsSpan(scientific.IndexOf('E') + 1))!.Value + (Real(scientific) == value ? 0 : 1);
        return value.ToString("F" + Text(Math.Max(decimals, 0)), Invariant);
    }
}
