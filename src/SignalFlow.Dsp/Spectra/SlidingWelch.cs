using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Welch's method on overlapping windows, with the bits that each has alone. It keeps the periodograms of segments for
/// as long as each window repeats the samples of the one before.
/// </summary>
internal sealed class SlidingWelch
{
    private const int MostValuesKept = 1 << 22;

    private readonly Welch welch;
    private readonly int step;
    private readonly int firstBin;
    private readonly int size;

    // Every segment of every window starts at a multiple of this.
    private readonly int grid;
    private readonly double[] previous;
    private readonly AlignedBuffer periodograms;
    private readonly long[] starts;
    private long place;

    private SlidingWelch(Welch welch, int step, int grid, int slots, int firstBin, int size)
    {
        this.welch = welch;
        this.step = step;
        this.grid = grid;
        this.firstBin = firstBin;
        this.size = size;
        previous = new double[welch.Layout.Length * welch.Layout.Channels];
        periodograms = new(slots * size);
        starts = new long[slots];
    }

    /// <summary>How many segments have been transformed so far.</summary>
    public long Transformed { get; private set; }

    /// <summary>Null where fewer than half of a window's segments were in an earlier one.</summary>
    /// <param name="step">The samples from one window to the next; or 0.</param>
    /// <param name="size">The values in a density that starts at <paramref name="firstBin"/>.</param>
    public static SlidingWelch? For(Welch welch, double step, int firstBin, int size)
    {
        var (length, _, hop, segments) = welch.Layout;
        var whole = Math.Round(step);
        if (!(whole >= 1 && whole < length) || Math.Abs(step - whole) > 1e-9)
            return null;
        var grid = (int)BigInteger.GreatestCommonDivisor((int)whole, hop);
        var newSegments = (int)whole / grid;
        var slots = (segments - 1L) * (hop / grid) + 1;
        if (2 * newSegments > segments || slots * size > MostValuesKept)
            return null;
        return new(welch, (int)whole, grid, (int)slots, firstBin, size);
    }

    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> window, Span<double> density)
    {
        var (_, channels, hop, segments) = welch.Layout;
        var repeated = MemoryMarshal.AsBytes(previous.AsSpan(step * channels));
        // A leap leaves all that is kept behind.
        place += MemoryMarshal.AsBytes(window).StartsWith(repeated) ? step : starts.Length * grid;
        window.CopyTo(previous);
        density.Clear();
        for (var s = 0; s < segments; s++)
        {
            var start = place + s * hop;
            var slot = (int)(start / grid % starts.Length);
            var periodogram = periodograms.Span.Slice(slot * size, size);
            if (starts[slot] != start)
            {
                welch.ComputeSegment(window, s, firstBin, add: false, periodogram);
                starts[slot] = start;
                Transformed++;
            }
            TensorPrimitives.Add(density, periodogram, density);
        }
        welch.Finish(firstBin, density);
    }
}
