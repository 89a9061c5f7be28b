namespace SignalFlow.Nodes;

/// <summary>Where the epochs of a trial or segment start, in samples from its cue or first sample.</summary>
/// <param name="start">In seconds, as is the step.</param>
internal readonly struct EpochGrid(double start, double step, double rate)
{
    /// <summary>Each epoch's place is rounded on its own, so that a step between two samples does not drift.</summary>
    public long OffsetOf(int index) => (long)Math.Round(start * rate) + (long)Math.Round(index * step * rate);

    /// <summary>How many epochs of a length, in samples, are over by a time. There is always one.</summary>
    public int CountUntil(double? end, int length)
    {
        var count = 1;
        while (end is { } seconds && OffsetOf(count) + length <= Math.Round(seconds * rate))
            count++;
        return count;
    }
}
