namespace SignalFlow;

/// <summary>Room for one item of any stream.</summary>
internal sealed class ItemStorage
{
    public Scratch<double> Numbers { get; } = new();

    public Scratch<double> Times { get; } = new();

    public Scratch<Marker> Markers { get; } = new();
}

/// <summary>A buffer that grows to the largest size asked of it and is then reused.</summary>
internal sealed class Scratch<T>
{
    private T[] items = [];

    /// <summary>Its earlier contents may be lost.</summary>
    public Memory<T> Take(int length)
    {
        if (items.Length < length)
            items = new T[Math.Max(length, items.Length + items.Length / 2)];
        return items.AsMemory(0, length);
    }

    public ReadOnlyMemory<T> Hold(ReadOnlySpan<T> values)
    {
        var copy = Take(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }
}
