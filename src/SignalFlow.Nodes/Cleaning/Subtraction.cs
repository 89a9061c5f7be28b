using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>A source to take out of a signal. Its weights have one entry for each channel.</summary>
/// <param name="Filter">Makes the source from the channels.</param>
/// <param name="Pattern">What it adds to each.</param>
/// <param name="Sensitivity">For a <see cref="BlinkGate"/>.</param>
internal sealed record Artefact(double[] Filter, double[] Pattern, double Sensitivity = 0);

/// <summary>The model of a node that subtracts sources. There may be none.</summary>
internal sealed record Subtraction(Artefact[] Artefacts)
{
    /// <param name="isGated">True to subtract them during blinks alone.</param>
    public Binding Bind(BindContext context, bool isGated)
    {
        var signal = context.Signal;
        if (!Artefacts.All(each => each is not null && Fits(each.Filter) && Fits(each.Pattern)))
            throw context.Mismatch();
        return Artefacts.Length == 0
            ? Binding.Map(signal, signal, () => (from, to) => from.CopyTo(to))
            : Binding.Of(signal, signal, () => new Subtractor(Artefacts, signal, isGated));

        bool Fits(double[] weights) => weights.Length == signal.Size && weights.Any(weight => weight != 0);
    }

    // Channels without a weight are never read or written, so a missing value in one of them stays there.
    private sealed class Subtractor : Processor<SignalBlock, SignalBlock>
    {
        private readonly int channels;
        private readonly int count;
        private readonly int[] changed;
        private readonly SparseSpatialFilter unmixing;
        private readonly SparseSpatialFilter mixing;
        private readonly BlinkGate? gate;
        private readonly Scratch<double> sourceBuffer = new();
        private readonly Scratch<double> work = new();
        private readonly Scratch<double> output = new();

        public Subtractor(Artefact[] artefacts, SignalInfo signal, bool isGated)
        {
            channels = signal.Size;
            count = artefacts.Length;
            changed = [.. Enumerable.Range(0, channels).Where(c => artefacts.Any(each => each.Pattern[c] != 0))];
            unmixing = new(channels, [.. artefacts.Select(each => Terms(each.Filter))]);
            mixing = new(count, [.. changed.Select(c => Terms(artefacts.Select(each => each.Pattern[c])))]);
            gate = isGated ? new BlinkGate([.. artefacts.Select(each => each.Sensitivity)], signal.Rate) : null;
        }

        [MethodImpl(Simd.Hot)]
        public override void Process(SignalBlock item)
        {
            if (item.StartsSegment)
                gate?.Restart();
            var sources = sourceBuffer.Take(item.SampleCount * count).Span;
            unmixing.Apply(item.Samples.Span, sources);
            gate?.Process(sources, work.Take(sources.Length).Span);
            var artefacts = work.Take(item.SampleCount * changed.Length).Span;
            mixing.Apply(sources, artefacts);

            var cleaned = output.Take(item.Samples.Length);
            var samples = cleaned.Span;
            item.Samples.Span.CopyTo(samples);
            for (var t = 0; t < item.SampleCount; t++)
            {
                for (var c = 0; c < changed.Length; c++)
                    samples[t * channels + changed[c]] -= artefacts[t * changed.Length + c];
            }
            Emit(item with { Samples = cleaned });
        }

        private static (int, double)[] Terms(IEnumerable<double> weights) =>
            [.. weights.Index().Where(term => term.Item != 0)];
    }
}
