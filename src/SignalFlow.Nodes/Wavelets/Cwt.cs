using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "cwt",
    "The log power of each channel's continuous wavelet transform, with complex Morlet wavelets of unit energy. "
        + "Values are named as in Oz@12, or with \"segment\" as in Oz@12.s0.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Cwt : Node
{
    [Setting("The centre frequencies.", Unit = "Hz", Above = 0)]
    public required IReadOnlyList<double> Frequencies { get; init; }

    [Setting(
        "The length of each wavelet: 2π standard deviations of its Gaussian, in periods. "
            + "More gives finer frequencies and coarser times.",
        Min = 1
    )]
    public double Cycles { get; init; } = 7;

    [Setting(
        "Averages the power over each whole stretch of this length, which gives a scalogram. "
            + "The whole epoch if left out.",
        Unit = "s",
        Above = 0
    )]
    public double? Segment { get; init; }

    public override void Check(CheckContext context) => context.CheckDistinct(nameof(Frequencies), Frequencies);

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        var channels = epochs.Channels.Count;
        var seconds = epochs.Length / epochs.Rate;
        context.BelowNyquist(nameof(Frequencies), Frequencies.Max());
        if (Cycles / Frequencies.Min() > seconds)
        {
            context.Error(
                nameof(Cycles),
                $"{Phrase.Number(Cycles)} cycles of {Phrase.Number(Frequencies.Min())} Hz are longer than the epochs' "
                    + $"{Phrase.Number(seconds)} s. Use fewer cycles, or lengthen the epochs."
            );
        }
        var samples = Math.Round((Segment ?? seconds) * epochs.Rate);
        if (samples < 1 || samples > epochs.Length)
            throw context.Fail(
                nameof(Segment),
                $"It must be from one sample to the epochs' {Phrase.Number(seconds)} s."
            );
        var length = (int)samples;
        var segments = epochs.Length / length;
        double[] perSample = [.. Frequencies.Select(frequency => frequency / epochs.Rate)];
        context.Reserve(
            null,
            MorletTransform.Room(perSample, Cycles, epochs.Length, channels),
            "Use fewer frequencies or cycles, or shorter epochs."
        );

        var output = new FeaturesInfo(
            from frequency in Frequencies.Select(Phrase.Number).Distinct()
            from segment in Enumerable.Range(0, segments)
            let suffix = Segment is null ? "" : $".s{segment}"
            from channel in epochs.Channels
            select new FeatureInfo($"{channel.Name}@{frequency}{suffix}")
            {
                Channel = channel.Name,
                Group = $"{frequency} Hz{suffix}",
            }
        );
        return Binding.Map(epochs, output, () =>
        {
            var transform = new MorletTransform(perSample, Cycles, epochs.Length, length, channels);
            return [MethodImpl(Simd.Hot)]
            (epoch, values) =>
            {
                transform.Compute(epoch, values);
                Logarithm.OfPowers(values);
            };
        });
    }
}
