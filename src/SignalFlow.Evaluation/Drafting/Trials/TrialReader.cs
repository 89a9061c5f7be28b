using SignalFlow.Dsp;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Reads recordings twice: for their markers, and then for the trials that a plan names.</summary>
internal sealed class TrialReader(
    IReadOnlyList<Func<SourceSet>> inputs,
    double? duration,
    CancellationToken cancellation
)
{
    public List<PlacedMarker> Markers()
    {
        List<PlacedMarker> placed = [];
        foreach (var (recording, open) in inputs.Index())
        {
            using var sources = open();
            List<Marker> markers = [];
            List<long> edges = [0];
            var count = 0L;
            foreach (var block in Blocks(sources.First))
            {
                markers.AddRange(block.Markers.ToArray().Where(marker => !Bookkeeping.Includes(marker)));
                if (block.StartsSegment && count > 0)
                    edges.Add(count);
                count += block.SampleCount;
            }
            edges.Add(count);
            var segment = 0;
            foreach (var marker in markers.Where(m => m.Sample >= 0 && m.Sample < count).OrderBy(m => m.Sample))
            {
                while (edges[segment + 1] <= marker.Sample)
                    segment++;
                placed.Add(new(recording, marker.Sample, marker.Text.Trim(), edges[segment], edges[segment + 1]));
            }
        }
        return placed;
    }

    /// <summary>The trials of the plan, without those that have missing values.</summary>
    public Trial[] Trials(TrialPlan plan, string[] cues, List<ChannelInfo> channels, double rate)
    {
        var after = (int)Math.Round(plan.Seconds * rate / plan.Decimation, MidpointRounding.AwayFromZero);
        List<Trial> trials = [];
        foreach (var recording in plan.Trials.Index().GroupBy(each => each.Item.Recording))
        {
            List<(long First, Trial Trial)> open = [];
            foreach (var (index, cue) in recording)
            {
                var before = (int)Math.Min(TrialPlan.LeadIn * rate, cue.Sample - cue.First) / plan.Decimation;
                var samples = new float[(before + after) * channels.Count];
                var trial = new Trial(Array.IndexOf(cues, cue.Text), plan.Folds[index], before, samples);
                open.Add((cue.Sample - before * plan.Decimation, trial));
            }
            using var sources = inputs[recording.Key]();
            Fill(sources.First, channels, open, plan.Decimation);
            trials.AddRange(open.Select(each => each.Trial).Where(trial => trial.Samples.All(float.IsFinite)));
        }
        return [.. trials];
    }

    private void Fill(
        SignalSource input,
        List<ChannelInfo> channels,
        List<(long First, Trial Trial)> trials,
        int decimation
    )
    {
        var width = channels.Count;
        int[] columns = [.. channels.Select(channel => ChannelNames.Find(input.Info.Channels, channel.Name)[0])];
        var factors = Array.ConvertAll(columns, c => input.Info.Channels[c].MicrovoltsPerUnit() ?? 1);
        var antiAlias =
            decimation > 1 ? new IirFilter(FilterDesign.Butterworth(8, null, 0.4 / decimation, false, 1), width) : null;
        var buffer = new Scratch<double>();
        foreach (var block in Blocks(input))
        {
            var picked = buffer.Take(block.SampleCount * width).Span;
            var raw = block.Samples.Span;
            for (var i = 0; i < picked.Length; i++)
                picked[i] = raw[i / width * input.Info.Size + columns[i % width]] * factors[i % width];
            if (block.StartsSegment)
                antiAlias?.Restart();
            antiAlias?.Process(picked, picked);
            foreach (var (first, trial) in trials)
            {
                var offset = first - block.FirstSample;
                var row = Math.Max(0, (decimation - 1 - offset) / decimation);
                for (; row * width < trial.Samples.Length && offset + row * decimation < block.SampleCount; row++)
                {
                    var sample = picked.Slice((int)(offset + row * decimation) * width, width);
                    for (var c = 0; c < width; c++)
                        trial.Samples[row * width + c] = (float)sample[c];
                }
            }
        }
    }

    private IEnumerable<SignalBlock> Blocks(SignalSource input)
    {
        if (input.IsLive && duration is null)
            throw Drafter.NeedsRecording(input.Name);
        var size = Math.Max(1, 65536 / input.Info.Size);
        var left = input.SamplesIn(duration);
        while (left > 0 && input.TryRead((int)Math.Min(size, left), out var block, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            left -= block.SampleCount;
            yield return block;
        }
    }
}
