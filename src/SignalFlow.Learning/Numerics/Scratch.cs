using System.Buffers;

namespace SignalFlow.Learning;

/// <summary>
/// Pooled working memory with undefined contents, which lets an immutable model predict on many threads without
/// allocating.
/// </summary>
internal readonly ref struct Scratch<T>(int length)
{
    private readonly T[] rented = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => rented.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(rented);
}
