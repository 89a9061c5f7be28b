using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>Carries the duration of a bad span where markers are text alone: in CSV, XDF and LSL.</summary>
internal static class SpanText
{
    private const string Lasting = " lasting ";
    private const string Unit = " s";

    public static string Of(Marker marker) =>
        marker.Duration > 0 && Bookkeeping.IsBadSpan(marker)
            ? string.Create(CultureInfo.InvariantCulture, $"{marker.Text}{Lasting}{marker.Duration}{Unit}")
            : marker.Text;

    /// <summary>The span that a marker's text spells, or else the marker itself.</summary>
    public static Marker Read(Marker marker)
    {
        if (!marker.Text.EndsWith(Unit, StringComparison.Ordinal))
            return marker;
        var at = marker.Text.LastIndexOf(Lasting, marker.Text.Length - Unit.Length, StringComparison.Ordinal);
        if (at < 0)
            return marker;
        var number = marker.Text.AsSpan(at + Lasting.Length).TrimEnd('s');
        if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
            return marker;
        var span = new Marker(marker.Sample, marker.Text[..at]) { Duration = seconds };
        return seconds > 0 && double.IsFinite(seconds) && Bookkeeping.IsBadSpan(span) ? span : marker;
    }
}
