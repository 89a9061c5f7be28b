namespace SignalFlow.Formats;

/// <summary>
/// Maps the stamps of a stream, in order, to the recorder's clock: a robust line through the offsets between each two
/// clock resets.
/// </summary>
internal sealed class XdfClock
{
    private const double ResetStep = 1;

    // Measurements that are further than this from the line count less (Huber's weights), since a busy network delays
    // some of them.
    private const double UsualError = 1e-4;

    private readonly List<Stretch> stretches = [];
    private int current;
    private double previous = double.NaN;

    public XdfClock(List<(double Time, double Offset)> offsets)
    {
        var run = new List<(double Time, double Offset)>();
        for (var i = 0; i < offsets.Count; i++)
        {
            bool Continues(int at) =>
                offsets[at].Time >= run[^1].Time && Math.Abs(offsets[at].Offset - run[^1].Offset) <= ResetStep;
            if (run.Count > 0 && !Continues(i))
            {
                // One wild measurement is no reset.
                if (i + 1 < offsets.Count && Continues(i + 1))
                    continue;
                stretches.Add(Fit(run));
                run.Clear();
            }
            run.Add(offsets[i]);
        }
        stretches.Add(run.Count > 0 ? Fit(run) : new Stretch(0, 0, 0, 0, 0));
    }

    public double Correct(double stamp)
    {
        while (current + 1 < stretches.Count && HasMovedOn(stamp))
            current++;
        var stretch = stretches[current];
        previous = stamp;
        return stamp + stretch.Offset + stretch.Drift * (stamp - stretch.Middle);
    }

    // After a reset the same stamps may come again, so a step back also tells.
    private bool HasMovedOn(double stamp)
    {
        var (now, next) = (stretches[current], stretches[current + 1]);
        var steppedBack = stamp < previous - ResetStep && next.From < now.To;
        previous = steppedBack ? stamp : previous;
        return steppedBack
            || (
                next.Distance(stamp) < now.Distance(stamp)
                && (next.From >= now.To || !(stamp >= previous) || now.Distance(stamp) > 60)
            );
    }

    private static Stretch Fit(List<(double Time, double Offset)> points)
    {
        var line = new Stretch(
            points[0].Time,
            points[^1].Time,
            0,
            points.Select(p => p.Offset).Order().ElementAt(points.Count / 2),
            0
        );
        for (var round = 0; round < 30 && points.Count > 1; round++)
        {
            double weights = 0,
                x = 0,
                y = 0,
                xx = 0,
                xy = 0;
            foreach (var (time, offset) in points)
            {
                var weight =
                    UsualError
                    / Math.Max(UsualError, Math.Abs(offset - line.Offset - line.Drift * (time - line.Middle)));
                var (dx, dy) = (time - line.From, offset - line.Offset);
                (weights, x, y, xx, xy) = (
                    weights + weight,
                    x + weight * dx,
                    y + weight * dy,
                    xx + weight * dx * dx,
                    xy + weight * dx * dy
                );
            }
            var spread = xx - x * x / weights;
            var drift = spread > 1e-6 ? (xy - x * y / weights) / spread : 0;
            line = line with { Middle = line.From + x / weights, Offset = line.Offset + y / weights, Drift = drift };
        }
        return line;
    }

    private sealed record Stretch(double From, double To, double Middle, double Offset, double Drift)
    {
        public double Distance(double stamp) => Math.Max(0, Math.Max(From - stamp, stamp - To));
    }
}
