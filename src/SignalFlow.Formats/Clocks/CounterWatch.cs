namespace SignalFlow.Formats;

/// <summary>
/// Reads losses from a device's sample counter. It learns the counter's step and range, and trusts it only while it
/// mostly takes that step.
/// </summary>
internal sealed class CounterWatch
{
    private const int Trusted = 8;
    private const int MostTrusted = 32;
    private const int Misstep = 3;

    private double previous = double.NaN;
    private double step = 1;
    private double low = double.PositiveInfinity;
    private double high = double.NegativeInfinity;
    private int trust;
    private bool hasWrapped;

    public bool IsTrusted => trust >= Trusted;

    /// <summary>The samples after which it repeats; null until it has.</summary>
    public double? Cycle => hasWrapped ? (high - low) / step + 1 : null;

    /// <summary>Whether a value can only be judged with the one after it.</summary>
    public bool Jumps(double value) => IsTrusted && StepsBetween(previous, value) != 1;

    public double After(double value) => value + step > high ? low : value + step;

    /// <summary>Takes a value if it is simply the next of a trusted counter, as nearly all are.</summary>
    public bool TakeNext(double value)
    {
        if (trust < MostTrusted || value - previous != step)
            return false;
        low = double.MinNative(low, previous);
        high = double.MaxNative(high, value);
        previous = value;
        return true;
    }

    /// <summary>The samples lost before this one; null where the counter cannot tell.</summary>
    /// <param name="next">The value after it, if it <see cref="Jumps"/> and there is one.</param>
    public long? Take(double value, double next = double.NaN)
    {
        var steps = StepsBetween(previous, value);
        var wasTrusted = IsTrusted;
        if (steps != 1 && wasTrusted && StepsBetween(previous, next) == 2)
        {
            // One garbled value.
            previous = next - step >= low ? next - step : high;
            return 0;
        }
        var isFirstWrap = value < previous && !hasWrapped;
        trust = Math.Clamp(trust + (steps == 1 ? 1 : -Misstep), 0, MostTrusted);
        if (trust == 0 && value > previous && double.IsInteger(value - previous))
            step = value - previous;
        hasWrapped |= value < previous && wasTrusted;
        // Only values that it counted through give the range: a garbled one would make a loss of every wrap.
        if (steps == 1 && value > previous)
        {
            low = Math.Min(low, previous);
            high = Math.Max(high, value);
        }
        previous = value;
        // Until it has wrapped once, nothing says how far it would have counted.
        var isTelling = wasTrusted && !isFirstWrap && double.IsInteger(steps) && steps is >= 1 and < int.MaxValue;
        return isTelling ? (long)steps - 1 : null;
    }

    /// <summary>The next value has nothing to do with the last.</summary>
    public void Restart() => previous = double.NaN;

    private double StepsBetween(double from, double to) =>
        to >= from ? (to - from) / step : (Math.Max(0, high - from) + Math.Max(0, to - low)) / step + 1;
}
