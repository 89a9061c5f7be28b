namespace SignalFlow.Evaluation;

/// <summary>The first seconds of the first recording, to be drawn.</summary>
internal sealed class Excerpt(double rate, int channels)
{
    private const double Seconds = 10;
    private const int MostMarkers = 100;

    private readonly double[] samples = new double[(int)(Seconds * rate) * channels];
    private long seen;
    private bool isClosed;

    public double Rate => rate;

    public int Length => (int)Math.Min(seen, samples.Length / channels);

    public List<(double Time, string Text)> Markers { get; } = [];

    public double[] Channel(int channel) =>
        [.. Enumerable.Range(0, Length).Select(t => samples[t * channels + channel])];

    public void Add(ReadOnlySpan<double> sample)
    {
        if (isClosed)
            return;
        if (seen < samples.Length / channels)
            sample.CopyTo(samples.AsSpan((int)seen * channels));
        seen++;
    }

    public void Mark(string text, long samplesAgo)
    {
        if (!isClosed && seen - samplesAgo < Length && Markers.Count < MostMarkers)
            Markers.Add(((seen - samplesAgo) / rate, text));
    }

    public void Close() => isClosed = true;
}
