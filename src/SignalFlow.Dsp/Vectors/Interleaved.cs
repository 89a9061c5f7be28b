namespace SignalFlow.Dsp;

internal static class Interleaved
{
    /// <summary>Copies one channel out of rows of channels, for work that cannot use a lane per channel.</summary>
    public static void Column(ReadOnlySpan<double> rows, int channel, Span<double> series)
    {
        var channels = rows.Length / series.Length;
        for (var t = 0; t < series.Length; t++)
            series[t] = rows[t * channels + channel];
    }
}
