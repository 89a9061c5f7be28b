namespace SignalFlow;

/// <summary>A buffer that grows to the largest size asked of it and is then reused.</summary>
public sealed class Scratch<T>
{
    private T[] items = [];

    /// <summary>Room for this many items. Its earlier contents may be lost.</summary>
    public Memory<T> Take(int length)
    {
        if (items.Length < length)
            items = new T[Math.Max(length, items.Length + items.Length / 2)];
        return items.AsMemory(0, length);
    }

    /// <summary>A copy of the values, which lasts until the buffer is used again.</summary>
    public ReadOnlyMemory<T> Hold(ReadOnlySpan<T> values)
    {
        var copy = Take(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }
}
