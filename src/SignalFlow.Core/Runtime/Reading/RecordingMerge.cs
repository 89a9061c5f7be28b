namespace SignalFlow;

/// <summary>
/// Reads several recordings into a run in the order of their times. They take turns by fixed stretches of their clock,
/// so what each node has seen when a join or a learner looks does not depend on the size of the blocks.
/// </summary>
internal static class RecordingMerge
{
    private const double TurnSeconds = 0.25;

    /// <param name="duration">The seconds to read, from the first sample of any source.</param>
    public static void Run(IEnumerable<ReadSource> sources, double? duration, CancellationToken stop)
    {
        // The earliest goes first, because the run's clock starts with the first sample that it gets.
        var open = sources.Select(source => new Cursor(source, stop)).OrderBy(cursor => cursor.NextTime).ToList();
        var end = open[0].NextTime + (duration ?? double.PositiveInfinity);
        while (!stop.IsCancellationRequested)
        {
            var next = open.Min(cursor => cursor.NextTime);
            if (next >= end)
                return;
            var horizon = (Math.Floor(next / TurnSeconds) + 1) * TurnSeconds;
            // Times that are too large to add a turn to must still move on.
            horizon = Math.Min(Math.Max(horizon, Math.BitIncrement(next)), end);
            foreach (var cursor in open)
                cursor.PushBefore(horizon);
        }
    }

    /// <summary>A source, and how much of its current block has been pushed.</summary>
    private sealed class Cursor
    {
        private readonly ReadSource source;
        private readonly CancellationToken stop;
        private SignalBlock block;
        private int pushed;

        public Cursor(ReadSource source, CancellationToken stop)
        {
            this.source = source;
            this.stop = stop;
            Advance();
        }

        /// <summary>Infinity once it has ended.</summary>
        public double NextTime => pushed < block.SampleCount ? block.Times.Span[pushed] : double.PositiveInfinity;

        public void PushBefore(double horizon)
        {
            while (NextTime < horizon)
            {
                var times = block.Times.Span[pushed..];
                var count = 1;
                while (count < times.Length && times[count] < horizon)
                    count++;
                // The run holds a marker back until its sample comes, so all can go with the first part.
                source.Push(block.Slice(pushed, count) with { Markers = pushed == 0 ? block.Markers : default });
                pushed += count;
                if (pushed == block.SampleCount)
                    Advance();
            }
        }

        private void Advance()
        {
            pushed = 0;
            while (source.TryRead(out block, stop))
            {
                if (block.SampleCount > 0)
                {
                    CheckTimes();
                    return;
                }
                source.Push(block);
            }
            block = default;
            source.End();
        }

        private void CheckTimes()
        {
            foreach (var time in block.Times.Span)
            {
                if (!double.IsFinite(time))
                    throw new SignalFlowException(
                        $"{source.Source.Name} has a sample without a time, so it cannot be read beside other sources."
                    );
            }
        }
    }
}
