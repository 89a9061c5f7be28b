using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

/// <summary>
/// Finds the gaps in a run of time stamps and fits a straight line to each segment, in one pass and flat memory.
/// A stamp that is late is only a gap if the following ones stay late: jitter and bursts catch up, lost samples do not.
/// </summary>
internal sealed class StampScan(double rate)
{
    private const double SecondsToCatchUp = 10;
    private const double SmallestReset = 0.5;

    private readonly double period = 1 / rate;
    private readonly double smallestGap = Math.Max(1.5 / rate, 0.02);
    private readonly int patience = (int)Math.Clamp(SecondsToCatchUp * rate, 8, 1 << 20);
    private readonly int memory = (int)Math.Clamp(2 * rate, 8, 1 << 20);
    private readonly List<double> late = [];
    private readonly Stack<double> again = [];
    private (double Low, double High) recent;
    private (double Low, double High) earlier;
    private double previous;

    public List<Line> Segments { get; } = [];

    public long Count { get; private set; }

    /// <summary>The rate by the stamps, over all segments.</summary>
    public double MeasuredRate =>
        Segments.Sum(s => s.Spread) is > 0 and var spread ? spread / Segments.Sum(s => s.Spread * s.Period) : rate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double stamp)
    {
        Judge(stamp);
        while (again.TryPop(out stamp))
            Judge(stamp);
    }

    /// <summary>Settles the last stamps and enters the gaps in the recording.</summary>
    public void Finish(Recording recording)
    {
        while (late.Count > 0)
        {
            // Stamps that were still catching up when the file ended are a burst.
            Release(
                isGap: late[0] - previous > 1 + period
                    || (late.Count > 1 && late[^1] - late[0] > (late.Count - 1) * period / 2)
            );
            if (again.TryPop(out var stamp))
                Add(stamp);
        }
        for (var s = 1; s < Segments.Count; s++)
            recording.Gaps[Segments[s].First] = Segments[s].TimeOf(0) - Segments[s - 1].TimeOf(Segments[s - 1].Count);
    }

    public void WarnOfWrongRate(Recording recording)
    {
        if (Math.Abs(MeasuredRate / recording.Rate - 1) > 0.02 && Count > 5 * MeasuredRate)
        {
            recording.Warnings.Add(
                $"The rate is taken to be {Phrase.Number(recording.Rate)} Hz, but the time stamps give "
                    + $"{Phrase.Number(Math.Round(MeasuredRate, 2))} Hz. "
                    + "Either that rate is wrong, or samples were lost."
            );
        }
    }

    /// <summary>The sample nearest to a time, by the fitted lines; NaN in a gap or outside.</summary>
    public double SampleAt(double time)
    {
        foreach (var line in Segments)
        {
            if (Math.Round((time - line.TimeOf(0)) / line.Period) is >= 0 and var index && index < line.Count)
                return line.First + index;
        }
        return double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(double stamp)
    {
        if (Segments.Count == 0)
        {
            Accept(double.IsFinite(stamp) ? stamp : 0, startsSegment: true);
            return;
        }
        if (!double.IsFinite(stamp))
            stamp = (late.Count > 0 ? late[^1] : previous) + period;
        var low = Math.Min(recent.Low, earlier.Low);
        var tolerance = Math.Max(smallestGap, 2 * (Math.Max(recent.High, earlier.High) - low));
        var delay = Segments[^1].Delay(stamp) - late.Count * period - low;
        if (late.Count == 0 && (delay <= tolerance || stamp - previous - period <= smallestGap))
        {
            Accept(stamp, startsSegment: stamp < previous - SmallestReset && delay < -tolerance);
            return;
        }
        late.Add(stamp);
        if (Segments[^1].Count == 1 && late is [var first, var second] && second - first > (first - previous) / 2)
        {
            // Every step is long: the rate is lower than claimed, and nothing is missing.
            Release(isGap: false);
        }
        else if (delay < -Math.Max(tolerance, SmallestReset) || (delay > tolerance && late.Count >= patience))
        {
            Release(isGap: delay > 0);
        }
        else if (delay <= tolerance)
        {
            foreach (var caughtUp in late)
                Accept(caughtUp, startsSegment: false);
            late.Clear();
        }
    }

    // The stamps after the first are judged again, since another gap may lie among them.
    private void Release(bool isGap)
    {
        Accept(late[0], isGap);
        for (var i = late.Count - 1; i > 0; i--)
            again.Push(late[i]);
        late.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(double stamp, bool startsSegment)
    {
        if (startsSegment)
        {
            Segments.Add(new Line(Count, stamp, period));
            recent = default;
        }
        var line = Segments[^1];
        var delay = line.Delay(stamp);
        if (line.Count % memory == 0)
            (earlier, recent) = (recent, (delay, delay));
        recent = (Math.Min(recent.Low, delay), Math.Max(recent.High, delay));
        line.Add(delay);
        previous = stamp;
        Count++;
    }

    /// <summary>
    /// A least-squares line through the stamps of one segment. It is fitted to their delays, which keeps the sums
    /// small.
    /// </summary>
    public sealed class Line(long first, double origin, double nominalPeriod)
    {
        private double mean;
        private double covariance;
        private double variance;

        public long First => first;

        public long Count { get; private set; }

        /// <summary>The sum of the squared distances of the sample numbers from their mean.</summary>
        public double Spread => Count * ((double)Count * Count - 1) / 12;

        public double Period => nominalPeriod + Slope;

        /// <summary>The root mean square of what the line leaves unexplained.</summary>
        public double Jitter => Math.Sqrt(Math.Max(0, variance - Slope * covariance) / Count);

        // One burst of equal stamps says nothing about the rate.
        private double Slope => Count > 1 && covariance / Spread > -0.99 * nominalPeriod ? covariance / Spread : 0;

        public double TimeOf(long index) => origin + index * nominalPeriod + mean + Slope * (index - (Count - 1) / 2.0);

        /// <summary>How much later than by the nominal rate the next sample would be with this stamp.</summary>
        public double Delay(double stamp) => stamp - origin - Count * nominalPeriod;

        public void Add(double delay)
        {
            var step = delay - mean;
            mean += step / ++Count;
            covariance += step * (Count - 1) / 2;
            variance += step * (delay - mean);
        }
    }
}
