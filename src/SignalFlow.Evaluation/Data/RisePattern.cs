namespace SignalFlow.Evaluation;

/// <summary>
/// Whether each of a few channels is higher than a tenth of a second before, for every sample. Neither a unit nor an
/// offset changes that, rounding hardly does, and mains of 50 or 60 Hz mostly cancels over that time.
/// </summary>
internal sealed class RisePattern
{
    public const int WordBits = 32;

    private const int MaxSamples = 1 << 25;
    private const double BitsPerSecond = 64;

    private readonly List<byte> rises = [];
    private readonly int width;
    private readonly int[] watched;
    private readonly int lag;
    private readonly double[] earlier;

    public RisePattern(SignalInfo signal)
    {
        width = signal.Channels.Count;
        var count = Math.Min(width, 8);
        watched = [.. Enumerable.Range(0, count).Select(each => each * width / count)];
        lag = (int)Math.Clamp(Math.Round(signal.Rate / 10), 1, 1 << 16);
        earlier = new double[lag * count];
        Stride = (int)Math.Clamp(Math.Round(signal.Rate / BitsPerSecond), 1, 1 << 12);
    }

    public int Channels => watched.Length;

    public int Samples => rises.Count;

    /// <summary>The samples from one bit of a word to the next.</summary>
    public int Stride { get; }

    public static RisePattern Of(GraphRun run, string source, SignalInfo signal)
    {
        var pattern = new RisePattern(signal);
        run.Borrow<SignalBlock>(source).Subscribe(block => pattern.Add(block.Samples.Span), _ => { });
        return pattern;
    }

    public void Add(ReadOnlySpan<double> samples)
    {
        for (var at = 0; at < samples.Length && rises.Count < MaxSamples; at += width)
        {
            var before = earlier.AsSpan(rises.Count % lag * Channels, Channels);
            var bits = 0;
            for (var c = 0; c < before.Length; c++)
            {
                var value = samples[at + watched[c]];
                bits |= value > before[c] ? 1 << c : 0;
                before[c] = value;
            }
            rises.Add((byte)bits);
        }
    }

    /// <summary>For each sample, one channel's bits from there on, a stride apart.</summary>
    public uint[] Words(int channel, int stride)
    {
        var words = new uint[Samples];
        for (var at = words.Length - 1; at >= 0; at--)
        {
            var later = at + stride < words.Length ? words[at + stride] : 0;
            words[at] = (later << 1) | (uint)((rises[at] >> channel) & 1);
        }
        return words;
    }
}
