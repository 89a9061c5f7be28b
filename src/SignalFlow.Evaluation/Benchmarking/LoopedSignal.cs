namespace SignalFlow.Evaluation;

/// <summary>
/// The start of an input, held in memory and fed to a run over and over, so that a benchmark times the graph and not
/// the reading.
/// </summary>
internal sealed class LoopedSignal
{
    private const double MaxSeconds = 60;
    private const int MaxValues = 1 << 24;

    private readonly List<SignalBlock> blocks = [];

    public LoopedSignal(SignalSource source, int blockSize, CancellationToken cancellation)
    {
        Info = source.Info;
        var limit = Math.Max(blockSize, Math.Min(source.SamplesIn(MaxSeconds), MaxValues / Info.Channels.Count));
        for (; Samples < limit && source.TryRead(blockSize, out var block, cancellation); Samples += block.SampleCount)
            blocks.Add(block.Copy());
        if (Samples == 0)
            throw new SignalFlowException($"{source.Name} has no samples to measure with. Choose another input.");
    }

    public SignalInfo Info { get; }

    public long Samples { get; }

    /// <summary>Feeds it once, as a new segment.</summary>
    public void Feed(GraphRun run, CancellationToken cancellation)
    {
        var before = run.SampleCount;
        foreach (var block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var marker in block.Markers.Span)
                run.Mark(marker.Text, before + marker.Sample);
            if (block.StartsSegment)
                run.Gap();
            run.Push(block.Samples);
        }
    }
}
