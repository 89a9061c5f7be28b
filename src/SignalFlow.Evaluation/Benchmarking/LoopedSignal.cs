using System.Numerics.Tensors;

namespace SignalFlow.Evaluation;

/// <summary>
/// The start of an input, held in memory and fed to a run over and over, so that a benchmark times the graph and not
/// the reading.
/// </summary>
internal sealed class LoopedSignal
{
    private const double MaxSeconds = 60;
    private const int MaxValues = 1 << 24;

    private readonly IReadOnlyList<string> ids;
    private readonly List<(int Source, SignalBlock Block)> blocks = [];
    private readonly Scratch<double> times = new();
    private readonly double lapSeconds;
    private long laps;

    public LoopedSignal(SourceSet sources, int blockSize, CancellationToken cancellation)
    {
        ids = sources.Ids;
        var seconds = Math.Min(MaxSeconds, MaxValues / sources.All.Sum(source => source.Info.Size * source.Info.Rate));
        foreach (var (index, source) in sources.All.Index())
        {
            var limit = Math.Max(blockSize, source.SamplesIn(seconds));
            var samples = 0L;
            for (
                ;
                samples < limit && source.TryRead(blockSize, out var block, cancellation);
                samples += block.SampleCount
            )
            {
                if (block.SampleCount > 0)
                    blocks.Add((index, block.Copy()));
            }
            if (samples == 0)
                throw new SignalFlowException($"{source.Name} has no samples to measure with. Choose another input.");
            Seconds = Math.Max(Seconds, samples / source.Info.Rate);
        }
        if (ids.Count > 1)
            blocks = [.. blocks.OrderBy(each => each.Block.Times.Span[0])];
        lapSeconds = blocks.Max(each => each.Block.Times.Span[^1]) - blocks.Min(each => each.Block.Times.Span[0]) + 1;
    }

    /// <summary>The length of the signal.</summary>
    public double Seconds { get; }

    /// <summary>Feeds it once, as a new segment.</summary>
    public void Feed(GraphRun run, CancellationToken cancellation)
    {
        SourceFeed[] feeds = [.. ids.Select(run.Feed)];
        var before = Array.ConvertAll(feeds, feed => feed.SampleCount);
        var shift = laps++ * lapSeconds;
        foreach (var (source, block) in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var marker in block.Markers.Span)
                feeds[source].Mark(marker with { Sample = before[source] + marker.Sample });
            var shifted = times.Take(block.SampleCount);
            TensorPrimitives.Add(block.Times.Span, shift, shifted.Span);
            run.Push(feeds[source], block with { Times = shifted, Markers = default });
        }
    }
}
