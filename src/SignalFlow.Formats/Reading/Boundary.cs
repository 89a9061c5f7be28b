using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>
/// The markers that carry segments through formats that have none. MNE does not filter across a marker that starts with
/// EDGE.
/// </summary>
internal static class Boundary
{
    /// <summary>Starts the samples that only fill up the last record of an EDF file.</summary>
    public const string Padding = "BAD padding";

    private const string Edge = "EDGE boundary";
    private const string After = Edge + " after ";

    public static string Text(double gap) =>
        gap < 1e-9 ? Edge : string.Create(CultureInfo.InvariantCulture, $"{After}{gap:0.#########} s");

    public static bool TryParse(string text, out double gap)
    {
        gap = 0;
        return text == Edge
            || (
                text.StartsWith(After, StringComparison.Ordinal)
                && double.TryParse(
                    text.AsSpan(After.Length).TrimEnd('s'),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out gap
                )
                && double.IsFinite(gap)
            );
    }
}
