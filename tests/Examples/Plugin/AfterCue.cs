using SignalFlow;

namespace MyNodes;

[Node("aftercue", "Cuts the second after each marker.", In = StreamKinds.Signal, Out = StreamKinds.Epochs)]
public sealed record AfterCue : Node
{
    public override Binding Bind(BindContext context)
    {
        var output = new EpochsInfo(context.Signal, (int)context.Signal.Rate);
        return Binding.Of(context.Signal, output, () => new Cutter(output));
    }

    private sealed class Cutter(EpochsInfo output) : Processor<SignalBlock, Epoch>
    {
        private readonly double[] epoch = new double[output.Size];
        private Stamp? open;
        private int filled;
        private int trials;

        public override void Process(SignalBlock item)
        {
            if (item.StartsSegment)
                Abandon();
            var channels = output.Channels.Count;
            var markers = item.Markers.Span;
            for (var t = 0; t < item.SampleCount; t++)
            {
                var time = item.Times.Span[t];
                for (; markers is [var marker, ..] && marker.Sample <= item.FirstSample + t; markers = markers[1..])
                {
                    if (marker.Sample < item.FirstSample)
                        Drop("Left out epochs whose marker came late.");
                    else
                        Begin(marker.Text, time);
                }
                Add(item.Samples.Span.Slice(t * channels, channels), time);
            }
        }

        private void Begin(string text, double time)
        {
            Abandon();
            open = new Stamp
            {
                Marker = text,
                Truth = text,
                Trial = trials++,
                Cue = time,
                Start = time,
                EndsTrial = true,
            };
            filled = 0;
        }

        private void Add(ReadOnlySpan<double> sample, double time)
        {
            foreach (var value in sample)
            {
                if (!double.IsFinite(value))
                    Abandon();
            }
            if (open is not { } stamp)
                return;
            sample.CopyTo(epoch.AsSpan(filled));
            filled += sample.Length;
            if (filled < epoch.Length)
                return;
            open = null;
            Emit(new Epoch(stamp with { Time = time }, epoch));
        }

        private void Abandon()
        {
            if (open is not null)
                Drop("Left out epochs with a gap, a missing value or another marker in them.");
            open = null;
        }
    }
}
