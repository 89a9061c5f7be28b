using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace SignalFlow.Evaluation;

/// <summary>
/// Recognises a recording that was seen before: by its hash, or, once converted or rescaled, by how its activity rises
/// and falls.
/// </summary>
internal sealed class Fingerprint(int channels) : IDisposable
{
    private const int Stretch = 64;
    private const int FewestStretches = 32;

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly List<double> activity = [];
    private readonly double[] previous = new double[channels];
    private double sum;

    public long Samples { get; private set; }

    public int Segments { get; private set; }

    public string Hash { get; private set; } = "";

    /// <summary>Of what a source gives from now on. It is whole once the run has ended.</summary>
    public static Fingerprint Of(GraphRun run, string source, SignalInfo signal)
    {
        var fingerprint = new Fingerprint(signal.Channels.Count);
        run.Borrow<SignalBlock>(source).Subscribe(fingerprint.Add, _ => fingerprint.Dispose(), fingerprint.Dispose);
        return fingerprint;
    }

    public void Add(SignalBlock block)
    {
        var samples = block.Samples.Span;
        hash.AppendData(MemoryMarshal.AsBytes(samples));
        for (var at = 0; at < samples.Length && activity.Count < 1024; at += channels)
        {
            for (var c = 0; c < channels; c++)
                (sum, previous[c]) = (sum + Math.Abs(samples[at + c] - previous[c]), samples[at + c]);
            if ((Samples + at / channels) % Stretch == Stretch - 1)
            {
                activity.Add(Math.Log(sum));
                sum = 0;
            }
        }
        Samples += block.SampleCount;
        Segments += block.StartsSegment ? 1 : 0;
    }

    public void Dispose()
    {
        Hash = "sha256:" + Convert.ToHexStringLower(hash.GetHashAndReset());
        hash.Dispose();
    }

    public bool Matches(Fingerprint other)
    {
        var pairs = activity.Zip(other.activity).Where(pair => double.IsFinite(pair.First - pair.Second)).ToList();
        return Hash == other.Hash
            || (
                pairs.Count >= FewestStretches
                && Spread(pairs.Select(pair => pair.First - pair.Second))
                    < 0.02 * Spread(pairs.Select(pair => pair.First))
            );
    }

    // From the first to the ninth decile, which one artefact does not move.
    private static double Spread(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length * 9 / 10] - sorted[sorted.Length / 10];
    }
}
