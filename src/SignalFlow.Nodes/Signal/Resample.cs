using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "resample",
    "Changes the sample rate, with an anti-aliasing filter. "
        + "Samples and markers keep their times, and each sample waits for ten more at the lower rate.",
    In = StreamKinds.Signal,
    Out = StreamKinds.Signal
)]
public sealed record Resample : Node
{
    private const double MaxRatio = 256;

    [Setting(
        "The new rate. Where the two rates have no ratio in whole numbers up to 4096, it is the nearest that has one.",
        Unit = "Hz",
        Above = 0,
        Max = 1e6
    )]
    public required double Rate { get; init; }

    public override Binding Bind(BindContext context)
    {
        var input = context.Signal;
        if (Rate / input.Rate is > MaxRatio or < 1 / MaxRatio)
            throw context.Fail(
                nameof(Rate),
                $"It differs from the input's {Phrase.Number(input.Rate)} Hz by more than {MaxRatio} times. "
                    + "Choose a nearer rate."
            );
        var (up, down) = Resampler.Factors(Rate / input.Rate);
        var reached = input.Rate * up / down;
        var output = new SignalInfo(Math.Abs(reached / Rate - 1) < 1e-12 ? Rate : reached, input.Channels);
        return up == down
            ? Binding.Map(input, output, () => (from, to) => from.CopyTo(to))
            : Binding.Of(input, output, () => new Resampling(new Resampler(up, down, input.Channels.Count), input));
    }

    private sealed class Resampling(Resampler resampler, SignalInfo input) : Processor<SignalBlock, SignalBlock>
    {
        private const int Slice = 1024;
        private const int RememberedSegments = 64;

        private readonly Scratch<double> sampleBuffer = new();
        private readonly Scratch<double> timeBuffer = new();
        private readonly PendingMarkers markers = new();
        private readonly double[] inputTimes = new double[2 * (Slice + resampler.Lookahead)];
        private readonly List<(long Input, long Output)> segments = new(RememberedSegments);
        private long written;

        public override void Process(SignalBlock item)
        {
            if (item.StartsSegment)
            {
                Flush();
                if (segments.Count == RememberedSegments)
                    segments.RemoveAt(0);
                segments.Add((item.FirstSample, written));
            }
            foreach (var marker in item.Markers.Span)
                markers.Add(marker with { Sample = ToOutput(marker.Sample) });
            var start = 0;
            do
            {
                var count = Math.Min(Slice, item.SampleCount - start);
                for (var t = start; t < start + count; t++)
                    inputTimes[(item.FirstSample + t) % inputTimes.Length] = item.Times.Span[t];
                var samples = sampleBuffer.Take(resampler.MaxOutput(count) * input.Size);
                Send(
                    samples,
                    resampler.Process(item.Samples.Span.Slice(start * input.Size, count * input.Size), samples.Span)
                );
            } while ((start += Slice) < item.SampleCount);
        }

        public override void Complete()
        {
            Flush();
            if (markers.Count > 0)
                Emit(new SignalBlock { FirstSample = written, Markers = markers.TakeBefore(long.MaxValue) });
        }

        private void Flush()
        {
            var samples = sampleBuffer.Take(resampler.MaxOutput(0) * input.Size);
            Send(samples, resampler.Flush(samples.Span));
        }

        private void Send(Memory<double> samples, int count)
        {
            var (first, times) = (written, timeBuffer.Take(count));
            for (var t = 0; t < count; t++, written++)
            {
                var (whole, part) = Math.DivRem((written - segments[^1].Output) * resampler.Down, resampler.Up);
                times.Span[t] =
                    inputTimes[(segments[^1].Input + whole) % inputTimes.Length] + part / (resampler.Up * input.Rate);
            }
            var due = markers.TakeBefore(written);
            if (count > 0 || !due.IsEmpty)
            {
                var starts = count > 0 && first == segments[^1].Output;
                Emit(
                    new SignalBlock
                    {
                        Samples = samples[..(count * input.Size)],
                        Times = times,
                        Markers = due,
                        FirstSample = first,
                        StartsSegment = starts,
                    }
                );
            }
        }

        private long ToOutput(long sample)
        {
            var index = segments.Count - 1;
            while (index > 0 && segments[index].Input > sample)
                index--;
            var (from, to) = index < 0 ? default : segments[index];
            return to + (long)Math.Round((double)(sample - from) * resampler.Up / resampler.Down);
        }
    }
}
