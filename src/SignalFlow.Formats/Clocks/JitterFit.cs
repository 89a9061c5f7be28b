using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Formats;

/// <summary>
/// Finds the line under stamps that jitter. It sums each second up by its earliest, mean and latest stamp, and takes
/// medians over the seconds, so that a stall or a wild stamp moves nothing.
/// </summary>
internal sealed class JitterFit(int blockLength)
{
    private const int SlopeBlocks = 60;
    private const int LevelBlocks = 8;

    /// <summary>Jitter that reaches this much further above its mean than below is delay, which only adds.</summary>
    private const double Skew = 1.8;

    private readonly List<Block> blocks = new(SlopeBlocks);
    private readonly double[] scratch = new double[SlopeBlocks];
    private Block open;
    private int count;
    private double firstPeriod;
    private bool isDelay;

    /// <summary>How far the mean stamp lies above the earliest ones.</summary>
    public double Spread { get; private set; }

    /// <summary>How far the samples are dated above the earliest stamps: not at all where jitter is delay.</summary>
    public double Lift => isDelay ? 0 : Spread;

    /// <param name="reach">How far the latest stamp lies above the earliest.</param>
    public void Start(double period, double spread, double reach)
    {
        blocks.Clear();
        count = 0;
        firstPeriod = period;
        Spread = spread;
        isDelay = reach - spread > Skew * spread;
    }

    /// <summary>Takes a stamp, and says whether it ends a second. <see cref="Refit"/> is then due.</summary>
    /// <param name="late">How far the stamp lies above the line.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Learn(long sample, double late)
    {
        open =
            count++ == 0
                ? new Block(sample, late, late, late)
                : new Block(
                    open.Sample + sample,
                    double.MinNative(open.Low, late),
                    open.Mean + late,
                    double.MaxNative(open.High, late)
                );
        return count >= blockLength;
    }

    /// <summary>A new line under the stamps, once there are two seconds of them.</summary>
    public TimeLine? Refit(long sample, in TimeLine floor)
    {
        if (blocks.Count == SlopeBlocks)
            blocks.RemoveAt(0);
        var middle = open.Sample / count;
        blocks.Add((open with { Sample = middle, Mean = open.Mean / count }).Moved(floor.TimeOf(middle)));
        count = 0;
        return blocks.Count > 1 ? Fit(sample) : null;
    }

    /// <summary>The stamps have moved as a whole, and the line with them.</summary>
    public void Move(double seconds)
    {
        for (var b = 0; b < blocks.Count; b++)
            blocks[b] = blocks[b].Moved(seconds);
    }

    /// <summary>The stamps have changed their pace, and the line was moved after them.</summary>
    public void Forget(double moved)
    {
        blocks.RemoveRange(0, Math.Max(0, blocks.Count - 1));
        open = new Block(open.Sample, open.Low - moved, open.Mean - count * moved, open.High - moved);
    }

    private TimeLine Fit(long now)
    {
        isDelay = Recent(0.5, 0, 0, b => b.High - b.Mean) > Skew * Recent(0.5, 0, 0, b => b.Mean - b.Low);
        var period = Period();
        var floor = Recent(0.25, now, period, b => b.Low);
        var mean = (Recent(0.3, now, period, b => b.Mean) + Recent(0.7, now, period, b => b.Mean)) / 2;
        Spread = Math.Max(0, mean - floor);
        return new TimeLine(now, floor, period);
    }

    private double Period()
    {
        var half = blocks.Count / 2;
        var slopes = scratch.AsSpan(0, blocks.Count - half);
        for (var b = 0; b < slopes.Length; b++)
        {
            var (from, to) = (blocks[b], blocks[b + half]);
            slopes[b] = (isDelay ? to.Low - from.Low : to.Mean - from.Mean) / (to.Sample - from.Sample);
        }
        slopes.Sort();
        // A slope counts as far as it stands out of its own noise.
        var change = Robust.Quantile(slopes, 0.5) - firstPeriod;
        var noise = Spread / (2.0 * half * blockLength);
        var weight = change * change / (change * change + noise * noise);
        return double.IsFinite(weight)
            ? Math.Clamp(firstPeriod + weight * change, firstPeriod / 2, firstPeriod * 2)
            : firstPeriod;
    }

    /// <summary>A quantile of a value of the last blocks, each carried forward to a sample.</summary>
    private double Recent(double quantile, long now, double period, Func<Block, double> value)
    {
        var values = scratch.AsSpan(0, Math.Min(LevelBlocks, blocks.Count));
        for (var b = 0; b < values.Length; b++)
            values[b] = value(blocks[^(b + 1)]) + (now - blocks[^(b + 1)].Sample) * period;
        values.Sort();
        return Robust.Quantile(values, quantile);
    }

    private readonly record struct Block(long Sample, double Low, double Mean, double High)
    {
        public Block Moved(double seconds) => new(Sample, Low + seconds, Mean + seconds, High + seconds);
    }
}
