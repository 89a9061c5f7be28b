using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>One sample of a signal, or one epoch, feature vector or decision.</summary>
internal readonly ref struct Row
{
    public Stamp Stamp { get; init; }

    public string? Label { get; init; }

    public ReadOnlySpan<double> Values { get; init; }

    /// <summary>The markers of a sample, joined by <c>|</c>.</summary>
    public string? Marker { get; init; }

    /// <summary>Those in <see cref="Marker"/> that belong to an earlier sample.</summary>
    public ReadOnlySpan<LateMarker> LateMarkers { get; init; }
}

/// <summary>A marker that came after its sample was printed.</summary>
/// <param name="Time">That of its sample; NaN if that was never printed.</param>
internal readonly record struct LateMarker(string Text, double Time, long SamplesAgo);

/// <summary>Writes the items of a stream as text.</summary>
internal abstract class RowWriter(StreamInfo stream)
{
    protected StreamInfo Stream => stream;

    /// <summary>What the values are called: channels, features or classes.</summary>
    protected string[] Names { get; } = [.. stream.Names];

    /// <summary>How many rows an item makes.</summary>
    public static int Count<T>(T item)
        where T : struct, IStreamItem<T> => item is SignalBlock block ? block.SampleCount : 1;

    public static Row RowOf<T>(T item, int index)
        where T : struct, IStreamItem<T>
    {
        if (item is not SignalBlock block)
            return new Row
            {
                Stamp = item.Stamp,
                Label = item is Decision decision ? decision.Label : null,
                Values = item.Numbers.Span,
            };
        string? text = null;
        foreach (var marker in block.Markers.Span)
        {
            // A late marker is shown on the first sample that can still take it.
            if (Math.Max(marker.Sample - block.FirstSample, 0) == index)
                text = text is null ? marker.Text : $"{text}|{marker.Text}";
        }
        var channels = block.Samples.Length / block.SampleCount;
        return new Row
        {
            Stamp = new Stamp { Time = block.Times.Span[index] },
            Values = block.Samples.Span.Slice(index * channels, channels),
            Marker = text,
        };
    }

    public virtual void WriteHeader(TextWriter text) { }

    public abstract void Write(TextWriter text, in Row row);

    public void Write<T>(TextWriter text, T item)
        where T : struct, IStreamItem<T>
    {
        for (var index = 0; index < Count(item); index++)
            Write(text, RowOf(item, index));
    }

    /// <summary>The shortest text that reads back to the same bits.</summary>
    protected static void WriteNumber(TextWriter text, double value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        text.Write(digits[..length]);
    }
}
