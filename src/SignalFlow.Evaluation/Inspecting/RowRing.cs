namespace SignalFlow.Evaluation;

/// <summary>The latest rows of a table, numbered from the last restart.</summary>
internal sealed class RowRing(int capacity, int columns)
{
    private readonly double[] values = new double[capacity * columns];

    public long Count { get; private set; }

    public Span<double> this[long row] => values.AsSpan((int)(row % capacity) * columns, columns);

    public bool Holds(long row) => row >= Math.Max(0, Count - capacity) && row < Count;

    /// <summary>Adds a row for the caller to fill.</summary>
    public Span<double> Next() => this[Count++];

    public void Restart() => Count = 0;

    public void CopyTo(long first, Span<double> rows, int stride)
    {
        for (var row = 0; row * stride < rows.Length; row++)
            this[first + row].CopyTo(rows[(row * stride)..]);
    }
}
