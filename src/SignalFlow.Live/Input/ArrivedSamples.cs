using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>The samples that have been pulled from an inlet and not yet read, with their stamps.</summary>
internal sealed class ArrivedSamples(int channels, int mostPerPull) : ISampleReader
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.05);

    private double[] values = new double[2 * mostPerPull * channels];
    private double[] stamps = new double[2 * mostPerPull];
    private int head;

    public int Count { get; private set; }

    /// <summary>Valid until the next pull.</summary>
    public ReadOnlyMemory<double> Stamps => stamps.AsMemory(head, Count);

    public double Value(int sample, int channel) => values[(head + sample) * channels + channel];

    /// <summary>Waits briefly for samples; there may be none.</summary>
    public LslChunk Pull(Subscription inlet, CancellationToken cancellation)
    {
        if (Count == 0)
            head = 0;
        if (head + Count + mostPerPull > stamps.Length)
            MakeRoom();
        var tail = head + Count;
        var chunk = inlet.Pull(
            values.AsSpan(tail * channels, mostPerPull * channels),
            stamps.AsSpan(tail, mostPerPull),
            Tick,
            cancellation
        );
        Count += chunk.Count;
        return chunk;
    }

    public void Read(long first, Span<double> samples)
    {
        values.AsSpan(head * channels, samples.Length).CopyTo(samples);
        head += samples.Length / channels;
        Count -= samples.Length / channels;
    }

    // It grows only while the clock holds samples back, which is for ten seconds at most.
    private void MakeRoom()
    {
        Array.Copy(values, head * channels, values, 0, Count * channels);
        Array.Copy(stamps, head, stamps, 0, Count);
        head = 0;
        var size = 2 * Count + mostPerPull;
        if (size <= stamps.Length)
            return;
        Array.Resize(ref values, size * channels);
        Array.Resize(ref stamps, size);
    }
}
