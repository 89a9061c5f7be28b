using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

/// <summary>
/// Fits one rate by least squares to the runs of stamps that step evenly. That sees through their rounding, so a table
/// written at 173.61 Hz gets that very rate.
/// </summary>
/// <param name="period">A first estimate. Delays against it are fitted, which keeps the sums small.</param>
internal sealed class RateFit(double period)
{
    private Run run;
    private Run longest;
    private double endedSpread;
    private double endedSeconds;
    private double previous = double.NaN;

    public long Runs { get; private set; }

    public double Rate =>
        endedSpread + run.Spread > 0
            ? (endedSpread + run.Spread) / (endedSeconds + run.Spread * (period + run.Slope))
            : 1 / period;

    /// <summary>The root mean square of what the line through the longest run leaves unexplained.</summary>
    public double Scatter => Longest.Scatter;

    public long LongestRun => Longest.Count;

    private Run Longest => run.Count > longest.Count ? run : longest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double stamp)
    {
        if (!double.IsFinite(stamp))
            stamp = previous + period;
        if (!(Math.Abs(stamp - previous - period) < 0.75 * period))
        {
            longest = Longest;
            endedSpread += run.Spread;
            endedSeconds += run.Spread * (period + run.Slope);
            run = new Run(stamp);
            Runs++;
        }
        run.Add(stamp - run.Origin - run.Count * period);
        previous = stamp;
    }

    private struct Run(double origin)
    {
        private double mean;
        private double covariance;
        private double variance;

        public readonly double Origin => origin;

        public long Count { get; private set; }

        /// <summary>The sum of the squared distances of the sample numbers from their mean.</summary>
        public readonly double Spread => Count * ((double)Count * Count - 1) / 12;

        public readonly double Slope => Count > 1 ? covariance / Spread : 0;

        public readonly double Scatter => Count > 1 ? Math.Sqrt(Math.Max(0, variance - Slope * covariance) / Count) : 0;

        public void Add(double delay)
        {
            var step = delay - mean;
            mean += step / ++Count;
            covariance += step * (Count - 1) / 2;
            variance += step * (delay - mean);
        }
    }
}
