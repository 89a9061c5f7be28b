using System.Runtime.CompilerServices;

namespace SignalFlow.Nodes;

/// <summary>
/// Passes on the chosen channels, and notices an amplifier that has frozen: later filters would hide that, and decoders
/// would go on deciding.
/// </summary>
/// <param name="picker">Null where all channels go on unchanged.</param>
internal sealed class SourceProcessor(SignalInfo output, ChannelPicker? picker) : Processor<SignalBlock, SignalBlock>
{
    private readonly Scratch<double> buffer = new();
    private readonly double[] last = new double[output.Channels.Count];
    private readonly long oneSecond = Math.Max(16, (long)output.Rate);
    private long unchanged;

    public override void Process(SignalBlock item)
    {
        if (picker is not null)
        {
            var samples = buffer.Take(item.SampleCount * last.Length);
            picker.Apply(item.Samples.Span, samples.Span);
            item = item with { Samples = samples };
        }
        if (item.SampleCount > 0)
            Watch(item.Samples.Span);
        Emit(item);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Watch(ReadOnlySpan<double> samples)
    {
        ReadOnlySpan<double> previous = last;
        for (var at = 0; at < samples.Length; at += last.Length)
        {
            var sample = samples.Slice(at, last.Length);
            unchanged = sample[0] == previous[0] && sample.SequenceEqual(previous) ? unchanged + 1 : 0;
            if (unchanged > 0 && unchanged % oneSecond == 0)
                Warn(
                    "No channel changes, so results from that time mean nothing. Check the amplifier; "
                        + "a reject node with \"min\" leaves such epochs out.",
                    "second"
                );
            previous = sample;
        }
        previous.CopyTo(last);
    }
}
