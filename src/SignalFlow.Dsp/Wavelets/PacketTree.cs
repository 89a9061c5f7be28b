namespace SignalFlow.Dsp;

/// <summary>
/// Every wavelet packet of an epoch, with periodic edges so that each basis keeps the energy. Packet 1 is the epoch,
/// and packet p splits into the approximation 2p and the detail 2p + 1.
/// </summary>
internal sealed class PacketTree
{
    private readonly WaveletLevel[] levels;
    private readonly AlignedBuffer[] packets;

    public PacketTree(Wavelet wavelet, int depth, int length, int channels)
    {
        levels =
        [
            .. Enumerable
                .Range(0, depth)
                .Select(level => new WaveletLevel(wavelet, Rows(length, 1 << level), channels, periodic: true)),
        ];
        packets = new AlignedBuffer[2 << depth];
        for (var packet = 1; packet < End; packet++)
            packets[packet] = new AlignedBuffer(Rows(length, packet) * channels);
    }

    /// <summary>One more than the last packet.</summary>
    public int End => packets.Length;

    public ReadOnlySpan<double> this[int packet] => packets[packet].Span;

    public static int Rows(int length, int packet) => ((length - 1) >> int.Log2(packet)) + 1;

    /// <summary>As in PyWavelets: "aad" is the detail of the approximation of the approximation.</summary>
    public static string Path(int packet) => packet == 1 ? "" : Path(packet / 2) + (packet % 2 == 0 ? 'a' : 'd');

    /// <summary>
    /// The packets that cover the spectrum once at the least total cost, by Coifman and Wickerhauser's pruning (1992).
    /// </summary>
    /// <param name="costs">An additive cost for each packet.</param>
    public static int[] BestBasis(double[] costs)
    {
        return Best(1).Packets;

        (double Cost, int[] Packets) Best(int packet)
        {
            if (2 * packet >= costs.Length)
                return (costs[packet], [packet]);
            var (low, high) = (Best(2 * packet), Best(2 * packet + 1));
            return low.Cost + high.Cost < costs[packet]
                ? (low.Cost + high.Cost, [.. low.Packets, .. high.Packets])
                : (costs[packet], [packet]);
        }
    }

    /// <summary>The packets that must be split to reach some others, in an order that works.</summary>
    public static int[] Ancestors(IEnumerable<int> packets) =>
        [
            .. packets
                .SelectMany(packet => Enumerable.Range(1, int.Log2(packet)).Select(up => packet >> up))
                .Distinct()
                .Order(),
        ];

    /// <param name="splits">The <see cref="Ancestors"/> of the packets that are wanted.</param>
    public void Decompose(ReadOnlySpan<double> epoch, int[] splits)
    {
        epoch.CopyTo(packets[1].Span);
        foreach (var packet in splits)
            levels[int.Log2(packet)].Split(this[packet], packets[2 * packet].Span, packets[2 * packet + 1].Span);
    }

    /// <summary>
    /// Adds to each packet's cost -Σ p ln p, where p is a coefficient's share of its channel's energy in the epoch.
    /// </summary>
    public void AddEntropies(int channels, Span<double> costs)
    {
        var epoch = this[1];
        for (var c = 0; c < channels; c++)
        {
            var energy = 0.0;
            for (var at = c; at < epoch.Length; at += channels)
                energy += epoch[at] * epoch[at];
            for (var packet = 1; packet < End; packet++)
            {
                var coefficients = this[packet];
                for (var at = c; at < coefficients.Length; at += channels)
                    costs[packet] += Entropy.Term(coefficients[at] * coefficients[at], energy);
            }
        }
    }
}
