using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Which packets <see cref="WaveletPacket"/> measures.</summary>
public enum PacketBasis
{
    /// <summary>The basis with the least Shannon entropy over all training epochs and channels.</summary>
    Best,

    /// <summary>Every packet of the last level.</summary>
    Full,
}

/// <summary>The packets of a basis by their paths, as a model file stores them.</summary>
internal sealed record ChosenPackets(IReadOnlyList<string> Packets);

[Node(
    "waveletpacket",
    "Measures of the wavelet packets of each channel, in the basis that suits the training epochs. "
        + "Values are named as in C3.aad.logPower, "
        + "by PyWavelets' paths, and edges are periodic.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record WaveletPacket : LearningNode
{
    [Setting(WaveletChecks.NameHelp)]
    public string Wavelet { get; init; } = "db4";

    [Setting("The most times that a band is halved.", Min = 1, Max = 10)]
    public required int Levels { get; init; }

    [Setting(
        "Best has the least Shannon entropy over all training epochs and channels. "
            + "Full is every packet of the last level."
    )]
    public PacketBasis Basis { get; init; }

    [Setting("What to give for each packet and channel, as in the statistics node.")]
    public IReadOnlyList<Measure> Measures { get; init; } = [Measure.LogPower];

    public override bool NeedsLabels => false;

    protected override Type ModelType => typeof(ChosenPackets);

    private int[] Leaves => [.. Enumerable.Range(1 << Levels, 1 << Levels)];

    public override void Check(CheckContext context) => context.CheckWavelet(Wavelet);

    public override StreamInfo Describe(BindContext context)
    {
        context.WaveletFor(Wavelet, Levels);
        return Output(context, Leaves);
    }

    protected override object FitModel(FitContext context, IList examples) =>
        new ChosenPackets([
            .. (Basis == PacketBasis.Full ? Leaves : BestBasis(context, (IReadOnlyList<Epoch>)examples)).Select(
                PacketTree.Path
            ),
        ]);

    protected override Binding BindModel(BindContext context, object model)
    {
        var (epochs, wavelet) = (context.Input<EpochsInfo>(), context.WaveletFor(Wavelet, Levels));
        var paths = Enumerable.Range(1, (2 << Levels) - 1).Select(PacketTree.Path).ToList();
        int[] packets = [.. ((ChosenPackets)model).Packets.Select(path => paths.IndexOf(path) + 1)];
        if (packets.Length == 0 || packets.Contains(0))
            throw context.Fail(null, "Its model is damaged: it does not name packets of these levels. Train again.");
        return Binding.Map(epochs, Output(context, packets), () =>
        {
            var tree = new PacketTree(wavelet, Levels, epochs.Length, epochs.Channels.Count);
            var meters = Array.ConvertAll(packets, packet => new Meter(
                Measures,
                PacketTree.Rows(epochs.Length, packet),
                epochs.Channels.Count
            ));
            var splits = PacketTree.Ancestors(packets);
            return (samples, values) =>
            {
                tree.Decompose(samples, splits);
                for (var i = 0; i < packets.Length; i++)
                    meters[i].Compute(tree[packets[i]], values[(i * meters[i].Size)..]);
            };
        });
    }

    private int[] BestBasis(FitContext context, IReadOnlyList<Epoch> examples)
    {
        var epochs = context.Input<EpochsInfo>();
        var tree = new PacketTree(context.WaveletFor(Wavelet, Levels), Levels, epochs.Length, epochs.Channels.Count);
        var splits = PacketTree.Ancestors(Leaves);
        var costs = new double[tree.End];
        foreach (var epoch in examples)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            tree.Decompose(epoch.Samples.Span, splits);
            tree.AddEntropies(epochs.Channels.Count, costs);
        }
        return PacketTree.BestBasis(costs);
    }

    private FeaturesInfo Output(BindContext context, int[] packets) =>
        new(
            packets.SelectMany(packet =>
                Meter.Describe(
                    Measures,
                    context.Signal.Channels.Select(channel => channel.Name),
                    PacketTree.Path(packet)
                )
            )
        );
}
