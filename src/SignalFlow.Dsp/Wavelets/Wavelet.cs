using System.Globalization;

namespace SignalFlow.Dsp;

/// <summary>
/// An orthogonal wavelet, named and oriented as in PyWavelets. Its filters are those that reconstruct; analysis
/// correlates with them.
/// </summary>
internal sealed class Wavelet
{
    public const string Names = "haar, db1 to db20, sym2 to sym20, or coif1 to coif5";

    private Wavelet(double[] low)
    {
        Low = low;
        High = [.. Enumerable.Range(0, low.Length).Select(k => k % 2 == 0 ? low[^(k + 1)] : -low[^(k + 1)])];
    }

    public double[] Low { get; }

    public double[] High { get; }

    public int Taps => Low.Length;

    /// <summary>Null for a name that is not among <see cref="Names"/>.</summary>
    public static Wavelet? Find(string name)
    {
        name = name.Trim().ToLowerInvariant();
        var family = name.TrimEnd("0123456789".ToCharArray());
        var order = int.TryParse(name[family.Length..], CultureInfo.InvariantCulture, out var number) ? number : -1;
        return (family, order) switch
        {
            ("haar", -1) => new(WaveletDesign.Daubechies(1)),
            ("db", >= 1 and <= 20) => new(WaveletDesign.Daubechies(order)),
            ("sym", >= 2 and <= 20) => new(WaveletDesign.Symlet(order)),
            ("coif", >= 1 and <= 5) => new(WaveletDesign.Coiflet(order)),
            _ => null,
        };
    }

    /// <summary>
    /// The deepest level at which some coefficient is free of the edges, as PyWavelets' dwt_max_level.
    /// </summary>
    public int MaxLevels(int length) => int.Log2(length / (Taps - 1));
}
